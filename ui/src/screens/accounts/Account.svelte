<!-- @component One account's page. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';

  import Button from '../../design/Button.svelte';
  import Card from '../../design/Card.svelte';
  import Choice from '../../design/Choice.svelte';
  import Facts from '../../design/Facts.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import Page from '../../design/Page.svelte';
  import { accountLine } from '../../parts/account';
  import AccountBadges from '../../parts/AccountBadges.svelte';
  import Effects from '../../parts/Effects.svelte';
  import type { AccountPage, EffectStatus } from '../../shell/types';
  import { repeat, Resource } from '../../state/loading.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { call } from '../../state/server.svelte';
  import { common } from '../../text/common';
  import { country, fullName, numberOrBirthDate } from '../../text/format';
  import Blocks from './Blocks.svelte';
  import Credentials from './Credentials.svelte';
  import EarlierNumbers from './EarlierNumbers.svelte';
  import History from './History.svelte';
  import Tenure from './Tenure.svelte';
  import { t } from './texts';

  const POLL_MS = 1000;

  const { id }: { id: string } = $props();

  const page = new Resource(() => call('GetAccount', id));
  const account = $derived(page.value?.account);
  const onchange = (changed: AccountPage) => (page.value = changed);
  const pending = (effects: EffectStatus[] = []) => effects.filter((it) => it.state === 'pending');

  /** Each view of the page is logged, so it is fetched again only when a pending effect has finished. */
  async function pollEffects() {
    const { effects } = await call('GetEffects', id);
    if (pending(effects).length !== pending(page.value?.effects).length) await page.reload();
    else if (page.value) page.value = { ...page.value, effects };
  }

  repeat(() => (pending(page.value?.effects).length > 0 ? POLL_MS : undefined), pollEffects);
</script>

<Page title={account ? fullName(account.identity) || account.username : common.account}>
  {#snippet aside()}{#if account}<AccountBadges {account} />{/if}{/snippet}

  <Loaded resource={page}>
    {#snippet children(shown)}
      {@const { identity } = shown.account}
      <Card>
        <Facts
          facts={[
            [common.account, accountLine(shown.account)],
            [identity.number ? common.number : common.birthDate, numberOrBirthDate(identity)],
            [common.nationality, identity.nationality && country(identity.nationality)],
            [common.email, shown.email],
          ]}
        />
      </Card>
      <div class="columns">
        <div class="stack">
          {#if shown.account.standing.block || shown.account.standing.multi_factor_blocked}
            <Effects effects={shown.effects} />
          {:else}
            <Effects effects={pending(shown.effects)} />
          {/if}
          {#if shown.earlier_numbers.length > 0}
            <EarlierNumbers page={shown} onchange={page.reload} />
          {/if}
          <Credentials page={shown} {onchange} />
          <Tenure page={shown} onchange={page.reload} />
        </div>
        <div class="stack">
          <History page={shown} />
          {#if shown.other_accounts.length > 0}
            <Card title={t.otherAccounts}>
              {#each shown.other_accounts as other (other.id)}
                <Choice
                  title={accountLine(other)}
                  onclick={() => navigation.go('accounts', other.id)}
                >
                  <AccountBadges account={other} />
                </Choice>
              {/each}
            </Card>
          {/if}
        </div>
      </div>
    {/snippet}
  </Loaded>

  {#snippet footer()}
    <Button icon={ArrowLeft} keys="Escape" onclick={() => navigation.go('accounts')}>
      {common.back}
    </Button>
    <span class="grow"></span>
    {#if account}<Blocks {account} {onchange} />{/if}
  {/snippet}
</Page>
