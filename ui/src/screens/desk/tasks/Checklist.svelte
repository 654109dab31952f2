<!-- @component What only the operator can see. Space ticks the next item. -->
<script lang="ts">
  import Card from '../../../design/Card.svelte';
  import Checkbox from '../../../design/Checkbox.svelte';
  import Link from '../../../parts/Link.svelte';
  import { t as parts } from '../../../parts/texts';
  import type { ChecklistItem, Evidence } from '../../../shell/types';
  import { local } from '../../../text/language';
  import { desk } from '../desk.svelte';
  import { t } from '../texts';

  const { evidence, current }: { evidence: Evidence; current: boolean } = $props();

  const isTicked = (item: ChecklistItem) => desk.ticks.get(item.id) ?? item.confirmed;
  const next = $derived(evidence.checklist.find((item) => !isTicked(item)));
  const prado = $derived(evidence.document?.guide?.prado);
</script>

<Card title={t.checks} {current}>
  {#snippet aside()}
    {#if prado}<Link address={local(prado)} keys="Alt+P">{parts.prado}</Link>{/if}
  {/snippet}
  <div>
    {#each evidence.checklist as item (item.id)}
      <Checkbox
        label={local(item.text)}
        keys={item === next ? 'Space' : undefined}
        bind:checked={() => isTicked(item), (checked) => desk.tick(item.id, checked)}
      />
    {/each}
  </div>
</Card>
