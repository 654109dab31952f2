<!-- @component The screen that lists the staff and their grants. -->
<script lang="ts">
  import Button from '../../design/Button.svelte';
  import Card from '../../design/Card.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import Page from '../../design/Page.svelte';
  import AccountSearch from '../../parts/AccountSearch.svelte';
  import { onSearch } from '../../parts/searches';
  import type { Scope, StaffMember } from '../../shell/types';
  import { Resource } from '../../state/loading.svelte';
  import { call } from '../../state/server.svelte';
  import { toast } from '../../state/toast.svelte';
  import { joinWithDots } from '../../supervision/sentences';
  import { common } from '../../text/common';
  import { date } from '../../text/format';
  import { accountKinds, grants } from '../../text/terms';
  import GrantBadge from './GrantBadge.svelte';
  import PowersForm from './PowersForm.svelte';
  import { t } from './texts';

  const roster = new Resource(() => call('ListStaff'));
  let searchText = $state('');
  let edited = $state.raw<StaffMember>();

  onSearch((text) => (searchText = text));

  function edit(accountId: string) {
    call('GetStaffMember', accountId).then((member) => (edited = member), toast.fail);
  }

  async function onsaved() {
    searchText = '';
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
  {#if searchText}
    <Card title={common.results(searchText)}>
      {#snippet aside()}
        <Button small keys="Escape" onclick={() => (searchText = '')}>{common.close}</Button>
      {/snippet}
      <AccountSearch text={searchText} onchoose={({ id }) => edit(id)} />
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
                  <p class="small muted">{joinWithDots(member.username, member.unit)}</p>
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
                      <p>{t.recorded(joinWithDots(date(training.given_at), training.given_by))}</p>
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
