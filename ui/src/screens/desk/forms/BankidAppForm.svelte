<!-- @component The dialog for a check made in the operator's own BankID app. -->
<script lang="ts">
  import Field from '../../../design/Field.svelte';
  import FormDialog from '../../../design/FormDialog.svelte';
  import { desk } from '../../../visit/desk';
  import { t as deskTexts } from '../texts';
  import { t } from './texts';

  const { onclose }: { onclose: () => void } = $props();

  /** Never filled in beforehand: it must come from the operator's own app (E9). */
  let number = $state('');
</script>

<FormDialog
  title={deskTexts.bankidApp}
  action={t.continue}
  submit={() => desk.submitStep({ step: 'bankid_app', number })}
  {onclose}
>
  <ol>
    {#each t.appSteps as step (step)}<li>{step}</li>{/each}
  </ol>
  <Field name="number" label={t.appNumber} bind:value={number} />
</FormDialog>

<style>
  ol {
    display: grid;
    gap: var(--space-1);
    padding-left: var(--space-5);
    list-style: decimal;
  }
</style>
