//! The real way to a camera, through nokhwa and V4L2, against the Linux kernel's test driver.

use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use infodesk_scan::camera::{CameraEvent, CameraStatus, Webcam, devices};

use crate::PATIENCE;
use crate::camera::start;

/// Boots a virtual machine that runs this same test again, where it can have a camera.
#[test]
#[ignore = "slow"]
fn against_vivid() {
    if env::var_os("INFODESK_IN_VIRTUAL_MACHINE").is_some() {
        return plug_film_unplug_and_close();
    }
    let machine = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/scan/vivid.sh"))
        .arg(env::current_exe().unwrap())
        .arg(concat!(env!("CARGO_TARGET_TMPDIR"), "/vivid-kernel"))
        .output()
        .unwrap();
    let console = String::from_utf8_lossy(&machine.stdout);
    let errors = String::from_utf8_lossy(&machine.stderr);
    assert!(
        console.contains(" 1 passed; 0 failed"),
        "{console}\n{errors}"
    );
}

fn plug_film_unplug_and_close() {
    let (camera, events) = start(Webcam::new(None));
    let wait_for = |status| events.wait_for(CameraEvent::Status(status));
    wait_for(CameraStatus::NoCamera);

    // A picture node and a metadata node, as USB cameras have.
    let module = [
        "/vivid.ko",
        "node_types=0x20001",
        "num_inputs=1",
        "input_types=0",
    ];
    assert!(
        Command::new("/bin/insmod")
            .args(module)
            .status()
            .unwrap()
            .success()
    );
    wait_for(CameraStatus::Live);
    assert!(fs::exists("/dev/video1").unwrap());
    let names: Vec<_> = devices().into_iter().map(|device| device.name).collect();
    assert_eq!(names, ["vivid-000-vid-cap"]);

    // The test picture has eight bars: white, yellow, cyan, green, magenta, red, blue and black.
    let preview = events.preview();
    assert_eq!(preview.width(), 640);
    let bar = |number: u32| {
        preview[(40 + 80 * number, preview.height() - 20)]
            .0
            .map(|part| part > 128)
    };
    assert_eq!(
        [5, 3, 6].map(bar),
        [
            [true, false, false],
            [false, true, false],
            [false, false, true]
        ]
    );

    fs::write("/sys/bus/platform/drivers/vivid/unbind", "vivid.0").unwrap();
    wait_for(CameraStatus::NoCamera);
    fs::write("/sys/bus/platform/drivers/vivid/bind", "vivid.0").unwrap();
    wait_for(CameraStatus::Live);

    assert!(is_camera_open());
    drop(camera);
    let deadline = Instant::now() + PATIENCE;
    while is_camera_open() {
        assert!(Instant::now() < deadline, "the camera stayed on");
        thread::sleep(Duration::from_millis(100));
    }
}

fn is_camera_open() -> bool {
    let files = fs::read_dir("/proc/self/fd").unwrap().flatten();
    let mut targets = files.filter_map(|file| fs::read_link(file.path()).ok());
    targets.any(|target| target.to_string_lossy().starts_with("/dev/video"))
}
