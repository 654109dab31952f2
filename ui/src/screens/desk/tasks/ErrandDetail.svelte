<!-- @component The one thing that some errands ask for: a card's number, or a reason. -->
<script lang="ts">
  import { untrack } from 'svelte';

  import Field from '../../../design/Field.svelte';
  import type { Visit } from '../../../shell/types';
  import { common } from '../../../text/common';
  import { errands } from '../../../text/terms';
  import { t } from '../texts';
  import TaskCard from './TaskCard.svelte';

  const { visit }: { visit: Visit } = $props();

  const isCard = $derived(visit.errand === 'campus_card');
  const need = $derived(isCard ? 'card_number' : 'reason');
  const given = $derived(visit[need]);
  const label = $derived(isCard ? t.cardNumber : t.visitorsReason);
  let text = $state(untrack(() => given ?? ''));
</script>

{#if given || visit.missing.includes(need)}
  <TaskCard
    title={errands[visit.errand]}
    action={common.save}
    meets={[need]}
    step={isCard ? { step: 'card_number', number: text } : { step: 'reason', text }}
  >
    <Field name={need} {label} bind:value={text} />
    {#snippet saved()}<p><span class="muted">{label}:</span> {given}</p>{/snippet}
  </TaskCard>
{/if}
