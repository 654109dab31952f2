<!-- @component The screen for inviting and revoking desks. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';

  import Badge from '../../design/Badge.svelte';
  import Button from '../../design/Button.svelte';
  import Card from '../../design/Card.svelte';
  import Dialog from '../../design/Dialog.svelte';
  import Field from '../../design/Field.svelte';
  import FormDialog from '../../design/FormDialog.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import Page from '../../design/Page.svelte';
  import { ignore } from '../../shell/failure';
  import type { DeskStatus, Invitation } from '../../shell/types';
  import { Resource } from '../../state/loading.svelte';
  import { call, server } from '../../state/server.svelte';
  import { toast } from '../../state/toast.svelte';
  import { common } from '../../text/common';
  import { dateAndTime } from '../../text/format';
  import { t } from './texts';

  const list = new Resource(() => call('ListDesks'));
  let newName = $state<string>();
  let invitation = $state.raw<Invitation>();
  let deskToRevoke = $state.raw<DeskStatus>();

  async function invite(name: string) {
    invitation = await call('InviteDesk', { name });
    list.reload().catch(ignore);
  }

  async function revoke(id: string) {
    await call('RevokeDesk', id);
    toast.show(t.revoked);
    await list.reload();
  }
</script>

<Page title={t.title}>
  {#snippet aside()}
    <Button kind="primary" icon={Plus} keys="Alt+N" onclick={() => (newName = '')}>{t.add}</Button>
  {/snippet}
  <Loaded resource={list}>
    {#snippet children({ desks })}
      <Card>
        <ul class="lines">
          {#each desks as desk (desk.id)}
            <li class="row">
              <strong>{desk.name}</strong>
              <span class="grow small muted">
                {desk.name === server.session?.desk ? t.thisDesk : ''}
              </span>
              {#if desk.token_expires_at}
                <Badge tone="accent">{t.invited(dateAndTime(desk.token_expires_at))}</Badge>
              {/if}
              {#if desk.revoked_at}
                <Badge tone="bad">{t.revokedAt(dateAndTime(desk.revoked_at))}</Badge>
              {:else if desk.enrolled_at}
                <Badge tone="good">{t.enrolled(dateAndTime(desk.enrolled_at))}</Badge>
              {:else if !desk.token_expires_at}
                <Badge tone="neutral">{t.notEnrolled}</Badge>
              {/if}
              <Button small onclick={() => invite(desk.name).catch(toast.fail)}>
                {t.newToken}
              </Button>
              <Button
                small
                disabled={Boolean(desk.revoked_at)}
                onclick={() => (deskToRevoke = desk)}
              >
                {t.revoke}
              </Button>
            </li>
          {/each}
        </ul>
      </Card>
    {/snippet}
  </Loaded>
</Page>

{#if newName !== undefined}
  <FormDialog
    title={t.add}
    action={t.getToken}
    submit={() => invite(newName ?? '')}
    onclose={() => (newName = undefined)}
  >
    <Field name="name" label={t.name} hint={t.nameHint} bind:value={newName} />
  </FormDialog>
{:else if invitation}
  <Dialog title={t.tokenFor(invitation.name)} onclose={() => (invitation = undefined)}>
    <p class="token">{invitation.token}</p>
    <p class="muted">{t.tokenText(dateAndTime(invitation.expires_at))}</p>
    <div>
      <Button keys="Escape" onclick={() => (invitation = undefined)}>{common.close}</Button>
    </div>
  </Dialog>
{:else if deskToRevoke}
  {@const { id, name } = deskToRevoke}
  <FormDialog
    title={t.revokeTitle(name)}
    text={t.revokeText}
    action={t.revokeAction}
    danger
    submit={() => revoke(id)}
    onclose={() => (deskToRevoke = undefined)}
  />
{/if}

<style>
  .token {
    font-family: var(--font-code);
    font-size: var(--text-l);
    user-select: all;
  }
</style>
