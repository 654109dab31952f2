<!-- @component The screen that lists keys sent by registered letter. -->
<script lang="ts">
  import Mail from '@lucide/svelte/icons/mail';
  import Undo2 from '@lucide/svelte/icons/undo-2';

  import Button from '../../design/Button.svelte';
  import Card from '../../design/Card.svelte';
  import Empty from '../../design/Empty.svelte';
  import Facts from '../../design/Facts.svelte';
  import FormDialog from '../../design/FormDialog.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import Page from '../../design/Page.svelte';
  import type { SentLetter } from '../../shell/types';
  import { Resource } from '../../state/loading.svelte';
  import { call } from '../../state/server.svelte';
  import { toast } from '../../state/toast.svelte';
  import { common } from '../../text/common';
  import { dateAndTime, fullName } from '../../text/format';
  import { t } from './texts';

  const list = new Resource(() => call('ListLetters'));
  let returned = $state.raw<SentLetter>();

  async function cancelKey(visitId: string) {
    await call('ReturnLetter', visitId);
    await list.reload();
    toast.show(t.cancelled);
  }
</script>

<Page title={t.heading}>
  <Loaded resource={list}>
    {#snippet children({ letters })}
      {#each letters as sent (sent.visit_id)}
        <Card title="{fullName(sent.account.identity)} · {sent.account.username}">
          {#snippet aside()}
            <Button small icon={Undo2} data-choice onclick={() => (returned = sent)}>
              {t.returned}
            </Button>
          {/snippet}
          <Facts
            facts={[
              [common.trackingNumber, sent.letter.tracking_number],
              [common.address, sent.letter.address],
              [t.sent, dateAndTime(sent.sent_at)],
              [common.validUntil, dateAndTime(sent.expires_at)],
              [common.reason, sent.letter.reason],
            ]}
          />
        </Card>
      {:else}
        <Empty icon={Mail} title={t.empty} text={t.emptyText} />
      {/each}
    {/snippet}
  </Loaded>
</Page>

{#if returned}
  {@const { visit_id, letter } = returned}
  <FormDialog
    title={t.returnedTitle}
    text={t.returnedText(letter.tracking_number)}
    action={t.returnedAction}
    danger
    submit={() => cancelKey(visit_id)}
    onclose={() => (returned = undefined)}
  />
{/if}
