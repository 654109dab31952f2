<!-- @component The latest failure, or else the visit's obstacle, with a button to retry or step up. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';

  import Button from '../../design/Button.svelte';
  import Problem from '../../design/Problem.svelte';
  import StepUp from '../../parts/StepUp.svelte';
  import { Failure } from '../../shell/failure';
  import { common } from '../../text/common';
  import { desk } from '../../visit/desk';

  const obstacle = $derived(desk.openVisit?.obstacle ?? desk.openVisit?.ignored_verdict);
  const failure = $derived(desk.failure ?? (obstacle && new Failure(obstacle)));
  const mayBeTemporary = $derived.by(() => {
    const { code, facts } = desk.failure ?? {};
    return (facts?.status ?? 0) >= 429 || code === 'account_busy' || code?.startsWith('bankid_');
  });
</script>

{#if failure}
  <Problem {failure}>
    {#snippet actions()}
      {#if failure.code === 'operator_below_al3' || failure.code === 'evidence_below_al3'}
        <StepUp keys="Alt+U" />
      {:else if mayBeTemporary && desk.retry}
        <Button small keys="Alt+R" onclick={desk.retry}>{common.tryAgain}</Button>
      {/if}
      {#if desk.failure}
        <Button
          kind="quiet"
          small
          icon={X}
          aria-label={common.close}
          onclick={() => desk.dismissFailure()}
        />
      {/if}
    {/snippet}
  </Problem>
{/if}
