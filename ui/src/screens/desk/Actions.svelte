<!-- @component The buttons that refuse, abandon and complete the visit. -->
<script lang="ts">
  import Button from '../../design/Button.svelte';
  import Spinner from '../../design/Spinner.svelte';
  import { desk } from '../../visit/desk';
  import { actions, external, needs, t } from './texts';

  const visit = $derived(desk.openVisit);
  const need = $derived(visit ? visit.missing[0] : 'evidence');
  const missesOnly = (what: string) => !visit?.obstacle && visit?.missing.join() === what;
  /** Enter may be pressed before the last tick is answered. Its request then waits in the queue. */
  const isTicked = $derived(
    missesOnly('checks') && visit?.evidence?.checklist.every((item) => desk.isTicked(item)),
  );
</script>

<Button
  keys={desk.isPickingAccount ? undefined : 'Escape'}
  disabled={!visit}
  onclick={() => (desk.form = 'refusal')}
>
  {t.refuse}
</Button>
{#if visit}<Button kind="quiet" keys="Alt+X" onclick={() => desk.abandon()}>
    {t.abandon}
  </Button>{/if}

<p class="grow row muted" role="status">
  {#if desk.busy}<Spinner />{/if}
  {#if need && !visit?.obstacle}{needs[need]}{/if}
</p>

{#if visit?.second_approval?.state === 'waiting'}
  <Button kind="primary" keys="Alt+N" onclick={() => desk.clear()}>{t.next}</Button>
{:else if missesOnly('second_approval')}
  <Button
    kind="primary"
    keys="Enter"
    onclick={() => desk.takeStep({ step: 'ask_second_approval' })}
  >
    {t.askApproval}
  </Button>
{:else}
  <Button
    kind={desk.errand === 'block' ? 'danger' : 'primary'}
    keys="Enter"
    disabled={!(desk.canComplete || isTicked) || desk.isPickingAccount}
    onclick={() => desk.complete()}
  >
    {desk.isExternal ? external.action : actions[desk.errand]}
  </Button>
{/if}

<style>
  p {
    justify-content: end;
    padding-right: var(--space-2);
  }
</style>
