<!-- @component What only the operator can see. Space ticks the next item. -->
<script lang="ts">
  import Badge from '../../../design/Badge.svelte';
  import Button from '../../../design/Button.svelte';
  import Card from '../../../design/Card.svelte';
  import Checkbox from '../../../design/Checkbox.svelte';
  import Link from '../../../parts/Link.svelte';
  import { t as parts } from '../../../parts/texts';
  import type { ChecklistItem, Evidence } from '../../../shell/types';
  import { common } from '../../../text/common';
  import { local } from '../../../text/language';
  import { desk } from '../desk.svelte';
  import { t } from '../texts';

  interface Props {
    evidence: Evidence;
    current: boolean;
    /** Whether to make room once all is ticked. */
    folds: boolean;
  }

  const { evidence, current, folds }: Props = $props();
  let reopened = $state(false);

  const isTicked = (item: ChecklistItem) => desk.ticks.get(item.id) ?? item.confirmed;
  const next = $derived(evidence.checklist.find((item) => !isTicked(item)));
  const total = $derived(evidence.checklist.length);
  const isFolded = $derived(folds && !next && !reopened);
  const prado = $derived(evidence.document?.guide?.prado);
</script>

<Card title={t.checks} {current}>
  {#snippet aside()}
    {#if isFolded}<Badge tone="good">{t.ofTotal(total, total)}</Badge>
      <Button kind="quiet" small onclick={() => (reopened = true)}>{common.change}</Button>
    {:else if prado}<Link address={local(prado)} keys="Alt+P">{parts.prado}</Link>{/if}
  {/snippet}
  <div hidden={isFolded}>
    {#each evidence.checklist as item (item.id)}
      <Checkbox
        label={local(item.text)}
        keys={item === next ? 'Space' : undefined}
        bind:checked={() => isTicked(item), (checked) => desk.tick(item.id, checked)}
      />
    {/each}
  </div>
</Card>
