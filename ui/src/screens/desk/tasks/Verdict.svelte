<!-- @component Records the authenticity scanner's verdict, or that the scanner is out of order. -->
<script lang="ts">
  import Button from '../../../design/Button.svelte';
  import Card from '../../../design/Card.svelte';
  import Field from '../../../design/Field.svelte';
  import FormDialog from '../../../design/FormDialog.svelte';
  import { common } from '../../../text/common';
  import { desk } from '../../../visit/desk';
  import { t as forms } from '../forms/texts';
  import { t } from '../texts';

  let asking = $state<'rejection' | 'out_of_order'>();
  let reason = $state('');
  const onclose = () => (asking = undefined);
</script>

<Card title={t.verdict} current>
  <p class="small muted">{t.verdictText}</p>
  <div class="row">
    <Button
      small
      keys="F6"
      onclick={() => desk.takeStep({ step: 'record_verdict', genuine: true })}
    >
      {t.genuine}
    </Button>
    <Button small keys="F7" onclick={() => (asking = 'rejection')}>{t.rejected}</Button>
    <Button small keys="F8" onclick={() => (asking = 'out_of_order')}>{t.outOfOrder}</Button>
  </div>
</Card>

{#if asking === 'rejection'}
  <FormDialog
    title={forms.rejectionTitle}
    text={forms.rejectionText}
    action={forms.rejectionAction}
    danger
    submit={() => desk.submitStep({ step: 'record_verdict', genuine: false })}
    {onclose}
  />
{:else if asking === 'out_of_order'}
  <FormDialog
    title={forms.outOfOrderTitle}
    text={forms.outOfOrderText}
    action={forms.outOfOrderAction}
    submit={() => desk.submitStep({ step: 'scanner_out_of_order', reason })}
    {onclose}
  >
    <Field name="reason" label={common.reason} bind:value={reason} />
  </FormDialog>
{/if}
