<!-- @component The dialog for refusing the visit, with a reason. -->
<script lang="ts">
  import Field from '../../../design/Field.svelte';
  import FormDialog from '../../../design/FormDialog.svelte';
  import Options from '../../../design/Options.svelte';
  import type { RefusalReason } from '../../../shell/types';
  import { common } from '../../../text/common';
  import { refusalReasons } from '../../../text/terms';
  import { desk } from '../../../visit/desk';
  import { t as deskTexts } from '../texts';
  import { t } from './texts';

  const { onclose }: { onclose: () => void } = $props();

  let reason = $state<RefusalReason>();
  let note = $state('');
  const options = $derived(
    Object.entries(refusalReasons).filter(([value]) => value !== 'approval_declined'),
  );

  async function submit() {
    if (reason) await desk.refuse({ reason, note: note.trim() || null });
  }
</script>

<FormDialog
  title={t.refusalTitle}
  text={t.refusalText}
  action={deskTexts.refuse}
  danger
  incomplete={!reason}
  {submit}
  {onclose}
>
  <Options
    legend={common.reason}
    list
    options={options as [RefusalReason, string][]}
    bind:value={reason}
  />
  <Field name="note" label={common.note} optional={reason !== 'other'} bind:value={note} />
</FormDialog>
