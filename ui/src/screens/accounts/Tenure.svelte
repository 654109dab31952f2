<!-- @component The account's end date, and the export and erasure of its owner's data (B4, B5). -->
<script lang="ts">
  import CalendarClock from '@lucide/svelte/icons/calendar-clock';
  import Download from '@lucide/svelte/icons/download';
  import Eraser from '@lucide/svelte/icons/eraser';

  import Badge from '../../design/Badge.svelte';
  import Button from '../../design/Button.svelte';
  import Card from '../../design/Card.svelte';
  import Facts from '../../design/Facts.svelte';
  import Field from '../../design/Field.svelte';
  import FormDialog from '../../design/FormDialog.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import TermFields from '../../parts/TermFields.svelte';
  import { t as parts } from '../../parts/texts';
  import { shell } from '../../shell/commands';
  import type { AccountPage } from '../../shell/types';
  import { Resource } from '../../state/loading.svelte';
  import { call, server } from '../../state/server.svelte';
  import { toast } from '../../state/toast.svelte';
  import { t } from './texts';

  const { page, onchange }: { page: AccountPage; onchange: () => Promise<void> } = $props();

  const { id, username, kind } = $derived(page.account);
  const usernames = $derived([page.account, ...page.other_accounts].map((it) => it.username));
  const tenure = new Resource(() => call('GetTenure', id));
  let asking = $state<'end_date' | 'erasure'>();
  let term = $state({ ends_on: '', approved_by: '', reference: '' });
  let typed = $state('');

  function onclose() {
    asking = undefined;
    term = { ends_on: '', approved_by: '', reference: '' };
    typed = '';
  }

  async function setEndDate() {
    tenure.value = await call('SetEndDate', id, $state.snapshot(term));
    await onchange();
  }

  async function exportData() {
    const file = await call('ExportPerson', id);
    toast.show(t.exported(await shell.saveDownload(file)));
  }

  async function erase() {
    await call('ErasePerson', id, { username: typed });
    await Promise.all([tenure.reload(), onchange()]);
  }
</script>

<Card title={t.tenure}>
  {#snippet aside()}
    {#if tenure.value?.winding_down}<Badge tone="warning">{t.windingDown}</Badge>{/if}
  {/snippet}
  <Loaded resource={tenure}>
    {#snippet children(shown)}
      {#if shown.erased}
        <p class="muted">{t.erased}</p>
      {:else}
        <Facts
          facts={[
            [shown.missing ? t.missingSince : parts.lastDay, shown.ends_on ?? t.noEnd],
            [t.closesOn, shown.closes_on],
            [t.reopensOn, shown.reopens_on],
            [parts.approvedBy, shown.approved_by],
            [t.ownEmail, shown.own_email],
            [t.ownPhone, shown.own_phone],
          ]}
        />
        {#if server.may('administer_accounts')}
          <div class="row">
            {#if kind === 'affiliate' && !shown.imported}
              <Button small icon={CalendarClock} onclick={() => (asking = 'end_date')}>
                {t.moveEnd}
              </Button>
            {/if}
            <Button small icon={Download} onclick={() => exportData().catch(toast.fail)}>
              {t.exportData}
            </Button>
            <Button small icon={Eraser} onclick={() => (asking = 'erasure')}>{t.erase}</Button>
          </div>
        {/if}
      {/if}
    {/snippet}
  </Loaded>
</Card>

{#if asking === 'end_date'}
  <FormDialog
    title="{t.moveEnd}: {username}"
    text={t.moveEndText}
    action={t.saveEnd}
    submit={setEndDate}
    {onclose}
  >
    <TermFields bind:term />
  </FormDialog>
{:else if asking === 'erasure'}
  <FormDialog
    title={t.eraseTitle}
    text={t.eraseText(usernames.join(', '))}
    action={t.eraseForGood}
    danger
    submit={erase}
    {onclose}
  >
    <Field name="username" label={t.typeUsername(username)} bind:value={typed} />
  </FormDialog>
{/if}
