<!-- @component The screen for finding and opening an account. -->
<script lang="ts">
  import Search from '@lucide/svelte/icons/search';

  import Card from '../../design/Card.svelte';
  import ChoiceKeys from '../../design/ChoiceKeys.svelte';
  import Empty from '../../design/Empty.svelte';
  import Page from '../../design/Page.svelte';
  import AccountSearch from '../../parts/AccountSearch.svelte';
  import { onSearch } from '../../parts/searches';
  import { navigation } from '../../state/navigation.svelte';
  import { common } from '../../text/common';
  import Account from './Account.svelte';
  import { t } from './texts';

  let text = $state('');

  onSearch((sought) => {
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
