<!-- @component The dialog for sending a key by registered letter. -->
<script lang="ts">
  import Field from '../../../design/Field.svelte';
  import FormDialog from '../../../design/FormDialog.svelte';
  import { common } from '../../../text/common';
  import { desk } from '../../../visit/desk';
  import { t as deskTexts } from '../texts';
  import { t } from './texts';

  const { onclose }: { onclose: () => void } = $props();

  const recorded = desk.visit?.address ?? '';
  let reason = $state('');
  let address = $state(recorded);
  let tracking_number = $state('');

  function submit() {
    const other = address === recorded ? null : address;
    return desk.submitStep({ step: 'letter', reason, address: other, tracking_number });
  }
</script>

<FormDialog title={deskTexts.letter} text={t.letterText} action={t.continue} {submit} {onclose}>
  <Field name="reason" label={t.letterReason} bind:value={reason} />
  <Field
    name="address"
    label={common.address}
    hint={t.addressHint}
    lines={3}
    bind:value={address}
  />
  <Field name="tracking_number" label={common.trackingNumber} bind:value={tracking_number} />
</FormDialog>
