<!-- @component The dialog that finds the account to book a meeting for. -->
<script lang="ts">
  import Button from '../../design/Button.svelte';
  import Dialog from '../../design/Dialog.svelte';
  import Field from '../../design/Field.svelte';
  import Form from '../../design/Form.svelte';
  import AccountSearch from '../../parts/AccountSearch.svelte';
  import type { AccountSummary } from '../../shell/types';
  import { common } from '../../text/common';
  import { t } from './texts';

  interface Props {
    onchoose: (account: AccountSummary) => void;
    onclose: () => void;
  }

  const { onchoose, onclose }: Props = $props();
  let typed = $state('');
  let text = $state('');
</script>

<Dialog title={t.who} shape="wide" {onclose}>
  {#snippet aside()}<Button small keys="Escape" onclick={onclose}>{common.cancel}</Button>{/snippet}
  <Form submit={async () => (text = typed.trim())}>
    <div class="row">
      <div class="grow"><Field name="text" label={common.personHint} bind:value={typed} /></div>
      <Button type="submit" keys="Enter">{t.search}</Button>
    </div>
  </Form>
  {#if text}<AccountSearch {text} {onchoose} />{/if}
</Dialog>

<style>
  .row {
    align-items: end;
  }
</style>
