<!-- @component Signs the operator out when the desk has been left alone, after a warning. -->
<script lang="ts">
  import Notice from '../design/Notice.svelte';
  import { takeInputs } from './inputs.svelte';
  import { repeat } from './loading.svelte';
  import { server } from './server.svelte';
  import { t } from './texts';

  const WARNING_SECONDS = 30;

  const { seconds }: { seconds: number } = $props();

  // The wall clock, which goes on while the machine sleeps.
  let usedAt = Date.now();
  let isWarning = $state(false);

  function stir() {
    usedAt = Date.now();
    isWarning = false;
  }

  async function check() {
    const left = seconds - Math.abs(Date.now() - usedAt) / 1000;
    isWarning = left < Math.min(WARNING_SECONDS, seconds / 2);
    if (left <= 0) await server.signOut();
  }

  repeat(() => 1000, check);
  takeInputs((_, source) => {
    // Anyone can hold a code up to the camera of a deserted desk.
    if (source !== 'camera') stir();
    return false;
  });

  /** A popover shows above an open dialog too. */
  function showOnTop(warning: HTMLElement) {
    warning.showPopover();
  }
</script>

<svelte:window onkeydowncapture={stir} onpointerdowncapture={stir} onwheelcapture={stir} />

{#if isWarning}
  <div popover="manual" role="alert" {@attach showOnTop}>
    <Notice tone="warning">{t.locksSoon}</Notice>
  </div>
{/if}

<style>
  div {
    margin-top: var(--space-6);
    padding: 0;
    border: 0;
    border-radius: var(--radius-l);
    box-shadow: var(--shadow);
    color: inherit;
  }
</style>
