<!-- @component A button that shows the state of the log's hash chain, and opens its details. -->
<script lang="ts">
  import ShieldAlert from '@lucide/svelte/icons/shield-alert';
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import ShieldEllipsis from '@lucide/svelte/icons/shield-ellipsis';

  import Button from '../../design/Button.svelte';
  import Dialog from '../../design/Dialog.svelte';
  import { repeat, Resource } from '../../state/loading.svelte';
  import { call } from '../../state/server.svelte';
  import { toast } from '../../state/toast.svelte';
  import ChainFacts from '../../supervision/ChainFacts.svelte';
  import { t } from '../../supervision/texts';
  import { common } from '../../text/common';

  const CHECKING_POLL_MS = 400;
  const IDLE_POLL_MS = 15_000;

  const latest = new Resource(() => call('GetChainState'));
  const chain = $derived(latest.value);
  const isChecking = $derived(typeof chain?.verifying === 'number');
  const appearance = $derived.by(() => {
    if (chain?.broken) return { kind: 'danger', icon: ShieldAlert, text: t.chainBroken } as const;
    if (chain?.verified) return { kind: 'quiet', icon: ShieldCheck, text: t.chainWhole } as const;
    return { kind: 'quiet', icon: ShieldEllipsis, text: t.chainUnchecked } as const;
  });
  let isOpen = $state(false);

  repeat(() => (isChecking ? CHECKING_POLL_MS : IDLE_POLL_MS), latest.reload);

  async function check() {
    latest.value = await call('VerifyChain');
  }
</script>

{#if chain}
  <Button kind={appearance.kind} icon={appearance.icon} onclick={() => (isOpen = true)}>
    {appearance.text}
  </Button>
  {#if isOpen}
    <Dialog title={t.chainTitle} onclose={() => (isOpen = false)}>
      <p class="muted">{t.chainText}</p>
      <ChainFacts {chain} />
      <footer class="row">
        <Button keys="Escape" onclick={() => (isOpen = false)}>{common.close}</Button>
        <Button
          kind="primary"
          keys="Enter"
          disabled={isChecking}
          onclick={() => check().catch(toast.fail)}
        >
          {t.checkNow}
        </Button>
      </footer>
    </Dialog>
  {/if}
{/if}

<style>
  footer {
    justify-content: end;
  }
</style>
