<script lang="ts">
  import Search from '@lucide/svelte/icons/search';

  import { navigation } from '../../app/navigation.svelte';
  import Card from '../../design/Card.svelte';
  import ChoiceKeys from '../../design/ChoiceKeys.svelte';
  import Empty from '../../design/Empty.svelte';
  import Page from '../../design/Page.svelte';
  import AccountSearch from '../../parts/AccountSearch.svelte';
  import { takeSearches } from '../../parts/searches';
  import { common } from '../../text/common';
  import Account from './Account.svelte';
  import { t } from './texts';

  let text = $state('');

  takeSearches((sought) => {
    text = sought;
    navigation.go('accounts');
  });
</script>

{#if navigation.subject}
  {#key navigation.subject}<Account id={navigation.subject} />{/key}
{:else}
  <Page title={t.title}>
    {#if text}
      <Card title={common.results(text)}>
        {#snippet aside()}<ChoiceKeys />{/snippet}
        <AccountSearch {text} onchoose={({ id }) => navigation.go('accounts', id)} />
      </Card>
    {:else}
      <Empty icon={Search} title={t.empty} text={t.emptyText} />
    {/if}
  </Page>
{/if}
