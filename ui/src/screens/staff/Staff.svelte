<script lang="ts">
  import { Resource } from '../../app/loading.svelte';
  import { call } from '../../app/server.svelte';
  import { toast } from '../../app/toast.svelte';
  import Button from '../../design/Button.svelte';
  import Card from '../../design/Card.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import Page from '../../design/Page.svelte';
  import AccountSearch from '../../parts/AccountSearch.svelte';
  import { takeSearches } from '../../parts/searches';
  import type { Scope, StaffMember } from '../../shell/types';
  import { dotted } from '../../supervision/sentences';
  import { common } from '../../text/common';
  import { date } from '../../text/format';
  import { accountKinds, grants } from '../../text/terms';
  import GrantBadge from './GrantBadge.svelte';
  import PowersForm from './PowersForm.svelte';
  import { t } from './texts';

  const roster = new Resource(() => call('ListStaff'));
  let sought = $state('');
  let edited = $state.raw<StaffMember>();

  takeSearches((text) => (sought = text));

  function edit(accountId: string) {
    call('GetStaffMember', accountId).then((member) => (edited = member), toast.fail);
  }

  async function onsaved() {
    sought = '';
    toast.show(t.saved);
    await roster.reload();
  }

  function kindsOf({ kinds }: Scope): string {
    if (kinds.length === Object.keys(accountKinds).length) return t.allKinds;
    return kinds.map((kind) => accountKinds[kind]).join(', ') || t.noKinds;
  }
</script>

<Page title={t.title}>
  {#snippet aside()}<p class="small muted">{t.addHint}</p>{/snippet}
  {#if sought}
    <Card title={common.results(sought)}>
      {#snippet aside()}
        <Button small keys="Escape" onclick={() => (sought = '')}>{common.close}</Button>
      {/snippet}
      <AccountSearch text={sought} onchoose={({ id }) => edit(id)} />
    </Card>
  {/if}
  <Loaded resource={roster}>
    {#snippet children({ staff })}
      <Card>
        <table>
          <thead>
            <tr>
              <th>{common.name}</th>
              <th>{t.roles}</th>
              <th>{t.training}</th>
              <th>{t.scope}</th>
              <th><span class="unseen">{common.change}</span></th>
            </tr>
          </thead>
          <tbody>
            {#each staff as member (member.account_id)}
              {@const training = member.grants.find((held) => held.grant === 'document_training')}
              <tr>
                <td class="whole">
                  <strong>{member.name}</strong>
                  <p class="small muted">{dotted(member.username, member.unit)}</p>
                </td>
                <td>
                  <div class="row">
                    {#each member.grants.filter((held) => held !== training) as held (held.grant)}
                      <GrantBadge {held} name={grants[held.grant]} />
                    {:else}
                      <span class="small muted">{t.none}</span>
                    {/each}
                  </div>
                </td>
                <td class="whole small muted">
                  {#if training}
                    <GrantBadge held={training} name={t.trained} />
                    {#if training.given_at}
                      <p>{t.recorded(dotted(date(training.given_at), training.given_by))}</p>
                    {/if}
                  {:else}
                    {t.untrained}
                  {/if}
                </td>
                <td class="scope small">
                  <p>{kindsOf(member.scope)}</p>
                  <p class="muted">{member.scope.units?.join(', ') ?? t.allUnits}</p>
                </td>
                <td class="whole action">
                  {#if member.obstacle}
                    <span class="small muted">{t.you}</span>
                  {:else}
                    <Button
                      small
                      data-choice
                      aria-label={t.changeOf(member.name)}
                      onclick={() => edit(member.account_id)}
                    >
                      {common.change}
                    </Button>
                  {/if}
                </td>
              </tr>
            {/each}
          </tbody>
        </table>
      </Card>
    {/snippet}
  </Loaded>
</Page>

{#if edited}
  <PowersForm
    member={edited}
    units={roster.value?.units ?? []}
    {onsaved}
    onclose={() => (edited = undefined)}
  />
{/if}

<style>
  .whole {
    white-space: nowrap;
  }

  .row {
    gap: var(--space-1);
  }

  .scope {
    min-width: 9rem;
  }

  .action {
    padding-right: 0;
    text-align: right;
  }
  @media (width < 60rem) {
    .whole {
      white-space: normal;
    }

    .scope {
      min-width: 0;
    }

    td :global(span) {
      flex-shrink: 1;
      white-space: normal;
    }
  }
</style>
