<!-- @component Records why the operator holds the visitor to be the account's owner. -->
<script lang="ts">
  import { untrack } from 'svelte';

  import Facts from '../../../design/Facts.svelte';
  import Field from '../../../design/Field.svelte';
  import { t as parts } from '../../../parts/texts';
  import type { Comparison, Visit } from '../../../shell/types';
  import { desk } from '../../../visit/desk';
  import { external, t } from '../texts';
  import TaskCard from './TaskCard.svelte';

  const { visit, comparison }: { visit: Visit; comparison: Comparison } = $props();

  let note = $state(untrack(() => visit.assessment?.note ?? ''));
  let support = $state(untrack(() => visit.assessment?.further_support ?? ''));
  const numbersAgree = $derived(
    visit.evidence?.findings.some((it) => it.about === 'number_matches_account' && it.passed),
  );
  const lead = $derived.by(() => {
    if (numbersAgree) return t.otherNameText;
    return desk.isExternal ? external.comparison : t.comparison;
  });
</script>

<TaskCard
  title={numbersAgree ? t.otherName : t.assessment}
  action={numbersAgree ? t.recordExplanation : t.recordAssessment}
  meets={['assessment', 'further_support']}
  step={{
    step: 'assess',
    note,
    further_support: comparison.needs_further_support ? support : null,
  }}
>
  <p class="small muted">{lead}</p>
  <Field name="note" label={t.assessmentNote} bind:value={note} />
  {#if comparison.needs_further_support}
    <Field
      name="further_support"
      label={parts.furtherSupport}
      hint={t.supportHint}
      bind:value={support}
    />
  {/if}
  {#snippet saved()}
    <p>{visit.assessment?.note}</p>
    {#if visit.assessment?.further_support}
      <Facts facts={[[parts.furtherSupport, visit.assessment.further_support]]} />
    {/if}
  {/snippet}
</TaskCard>
