<!-- @component What just failed, or else what stops the visit, with the way on. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';

  import StepUp from '../../app/StepUp.svelte';
  import Button from '../../design/Button.svelte';
  import Problem from '../../design/Problem.svelte';
  import { Failure } from '../../shell/commands';
  import { common } from '../../text/common';
  import { desk } from './desk.svelte';

  const standing = $derived(desk.openVisit?.obstacle ?? desk.openVisit?.ignored_verdict);
  const failure = $derived(desk.failure ?? (standing && new Failure(standing)));
  const mayPass = $derived.by(() => {
    const { code, facts } = desk.failure ?? {};
    return (facts?.status ?? 0) >= 429 || code === 'account_busy' || code?.startsWith('bankid_');
  });
</script>

{#if failure}
  <Problem {failure}>
    {#snippet actions()}
      {#if failure.code === 'operator_below_al3' || failure.code === 'evidence_below_al3'}
        <StepUp keys="Alt+U" />
      {:else if mayPass && desk.retry}
        <Button small keys="Alt+R" onclick={desk.retry}>{common.tryAgain}</Button>
      {/if}
      {#if desk.failure}
        <Button
          kind="quiet"
          small
          icon={X}
          aria-label={common.close}
          onclick={() => desk.dismiss()}
        />
      {/if}
    {/snippet}
  </Problem>
{/if}
