#!/usr/bin/env bash
# Runs the test against_vivid in a virtual machine whose kernel has the vivid camera driver.
#   vivid.sh TEST_BINARY CACHE_FOLDER
# The kernel comes from apt, is only unpacked, and is kept in the cache folder.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin
binary=$1
cache=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Debian has one package for a kernel, and Ubuntu splits off its modules.
kernel_packages() {
  apt-cache depends --recurse --important linux-image-amd64 linux-image-generic 2>/dev/null |
    grep -E '^linux-(image|modules|modules-extra)-[0-9]' | grep -v unsigned | sort -u
}

download_kernel() {
  local packages
  mapfile -t packages < <(kernel_packages)
  ((${#packages[@]} > 0)) && apt-get download -qq "${packages[@]}"
}

fill_cache() {
  if ! download_kernel; then
    if ((EUID == 0)); then apt-get update -qq; else sudo apt-get update -qq; fi
    download_kernel
  fi
  for package in *.deb; do dpkg-deb -x "$package" unpacked; done
  [[ -d unpacked/lib ]] || ln -s usr/lib unpacked/lib
  local version number=10 module target
  version=$(ls unpacked/lib/modules)
  depmod -b unpacked "$version"
  mkdir -p kernel/modules
  cp "unpacked/boot/vmlinuz-$version" kernel/vmlinuz
  # Numbered in the order in which they must be loaded, which has vivid last.
  for module in $(modprobe -d unpacked -S "$version" --show-depends vivid |
    awk '$1 == "insmod" && !seen[$2]++ { print $2 }'); do
    target=kernel/modules/$((number++)).ko
    case $module in
      *.xz) xzcat "$module" ;;
      *.zst) zstdcat "$module" ;;
      *) cat "$module" ;;
    esac >"$target"
  done
  mv "$target" kernel/vivid.ko
  rm -rf "$cache"
  mv kernel "$cache"
}

[[ -f $cache/vivid.ko ]] || fill_cache

mkdir -p root/{bin,dev,proc,sys}
cp -r "$cache/modules" "$cache/vivid.ko" root
cp "$(command -v busybox)" root/bin
cp "$binary" root/tests
ldd "$binary" | grep -o '/[^ ]*' | xargs cp --parents --target-directory=root
cat >root/init <<'INIT'
#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
for module in /modules/*; do insmod "$module"; done
INFODESK_IN_VIRTUAL_MACHINE=1 /tests --include-ignored against_vivid
poweroff -f
INIT
chmod +x root/init
(cd root && find . | cpio --quiet -o -H newc) >initrd

timeout 600 qemu-system-x86_64 -accel tcg -m 512 -nic none -nographic -no-reboot \
  -kernel "$cache/vmlinuz" -initrd initrd \
  -append 'console=ttyS0 quiet panic=-1 no_timer_check' </dev/null
