<script lang="ts">
  import Search from '@lucide/svelte/icons/search';

  import { takeInputs } from '../../app/inputs.svelte';
  import { navigation } from '../../app/navigation.svelte';
  import { toast } from '../../app/toast.svelte';
  import Card from '../../design/Card.svelte';
  import ChoiceKeys from '../../design/ChoiceKeys.svelte';
  import Empty from '../../design/Empty.svelte';
  import Page from '../../design/Page.svelte';
  import AccountSearch from '../../parts/AccountSearch.svelte';
  import { Failure } from '../../shell/commands';
  import Account from './Account.svelte';
  import { t } from './texts';

  let text = $state('');

  takeInputs((input, source) => {
    if (input.kind === 'name' || input.kind === 'number') {
      text = input.kind === 'name' ? input.text : input.number;
      toast.dismiss();
      navigation.go('accounts');
      return true;
    }
    const isTypo = input.kind === 'error' && source === 'typed';
    if (isTypo) toast.fail(new Failure(input.code));
    return isTypo;
  });
</script>

{#if navigation.subject}
  {#key navigation.subject}<Account id={navigation.subject} />{/key}
{:else}
  <Page title={t.title}>
    {#if text}
      <Card title={t.results(text)}>
        {#snippet aside()}<ChoiceKeys />{/snippet}
        <AccountSearch {text} onchoose={({ id }) => navigation.go('accounts', id)} />
      </Card>
    {:else}
      <Empty icon={Search} title={t.empty} text={t.emptyText} />
    {/if}
  </Page>
{/if}
