<!-- @component The dialog that sets the log's filter. -->
<script lang="ts">
  import { untrack } from 'svelte';

  import Field from '../../design/Field.svelte';
  import FormDialog from '../../design/FormDialog.svelte';
  import Options from '../../design/Options.svelte';
  import type { LogChoices, LogFilter } from '../../shell/types';
  import { call } from '../../state/server.svelte';
  import { t as shared } from '../../supervision/texts';
  import { common } from '../../text/common';
  import { choiceFields, type FilterField } from './filter';
  import { t } from './texts';

  interface Props {
    filter: LogFilter;
    choices?: LogChoices;
    onclose: () => void;
  }

  let { filter = $bindable(), choices, onclose }: Props = $props();

  const given = Object.entries(untrack(() => filter)).map(([key, value]) => [key, value ?? '']);
  const draft = $state(Object.fromEntries(given) as Record<FilterField, string>);

  async function apply() {
    const fields = Object.entries(draft).map(([key, value]) => [key, value.trim() || null]);
    const chosen = Object.fromEntries(fields) as LogFilter;
    // This request lets the form show a mistyped date. It leaves the person out, so that the
    // search is not logged twice.
    await call('ReadLog', { filter: { ...chosen, person: null }, after: null });
    filter = chosen;
  }
</script>

<FormDialog title={t.filterTitle} action={t.apply} wide submit={apply} {onclose}>
  <div class="fields">
    <Field name="from" label={shared.from} hint={common.dateHint} bind:value={draft.from} />
    <Field name="to" label={shared.to} hint={common.dateHint} bind:value={draft.to} />
    <Field name="person" label={t.person} hint={common.personHint} bind:value={draft.person} />
  </div>
  <div class="stack small">
    {#each choiceFields(filter.list, choices) as { field, label, options } (field)}
      <Options legend={label} options={[['', t.all], ...options]} bind:value={draft[field]} />
    {/each}
  </div>
</FormDialog>

<style>
  .fields {
    display: grid;
    grid-template-columns: 1fr 1fr 2fr;
    align-items: start;
    gap: var(--space-3);
  }

  .small {
    flex-flow: row wrap;
    column-gap: var(--space-5);
  }
</style>
