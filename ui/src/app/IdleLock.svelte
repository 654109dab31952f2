<!-- @component Signs the operator out when the desk has been left alone, after a warning. -->
<script lang="ts">
  import Notice from '../design/Notice.svelte';
  import { onInput } from '../state/inputs.svelte';
  import { repeat } from '../state/loading.svelte';
  import { server } from '../state/server.svelte';
  import { t } from './texts';

  const WARNING_SECONDS = 30;

  const { seconds }: { seconds: number } = $props();

  // This uses the wall clock, because it keeps running while the machine sleeps.
  let usedAt = Date.now();
  let isWarning = $state(false);

  function noteActivity() {
    usedAt = Date.now();
    isWarning = false;
  }

  async function check() {
    const left = seconds - Math.abs(Date.now() - usedAt) / 1000;
    isWarning = left < Math.min(WARNING_SECONDS, seconds / 2);
    if (left <= 0) await server.signOut();
  }

  repeat(() => 1000, check);
  onInput((_, source) => {
    // Anyone can hold a code up to the camera of a deserted desk.
    if (source !== 'camera') noteActivity();
    return false;
  });

  /** A popover shows above an open dialog too. */
  function showOnTop(warning: HTMLElement) {
    warning.showPopover();
  }
</script>

<svelte:window
  onkeydowncapture={noteActivity}
  onpointerdowncapture={noteActivity}
  onwheelcapture={noteActivity}
/>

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
