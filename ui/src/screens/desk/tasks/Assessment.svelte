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
</script>

<TaskCard
  title={t.assessment}
  action={t.recordAssessment}
  meets={['assessment', 'further_support']}
  step={{
    step: 'assess',
    note,
    further_support: comparison.needs_further_support ? support : null,
  }}
>
  <p class="small muted">{desk.isExternal ? external.comparison : t.comparison}</p>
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
