<script lang="ts">
  import Button from '../../design/Button.svelte';
  import Spinner from '../../design/Spinner.svelte';
  import { desk } from './desk.svelte';
  import { actions, external, needs, t } from './texts';

  const visit = $derived(desk.openVisit);
  const need = $derived(visit ? visit.missing[0] : 'evidence');
  const missesOnly = (what: string) => !visit?.obstacle && visit?.missing.join() === what;
  /** Enter may follow the last tick at once: it waits its turn, and the server decides. */
  const isTicked = $derived(
    missesOnly('checks') &&
      visit?.evidence?.checklist.every(({ id, confirmed }) => desk.ticks.get(id) ?? confirmed),
  );
</script>

<Button
  keys={desk.isPicking ? undefined : 'Escape'}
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
  <Button kind="primary" keys="Enter" onclick={() => desk.step({ step: 'ask_second_approval' })}>
    {t.askApproval}
  </Button>
{:else}
  <Button
    kind={desk.errand === 'block' ? 'danger' : 'primary'}
    keys="Enter"
    disabled={!(desk.ready || isTicked) || desk.isPicking}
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
