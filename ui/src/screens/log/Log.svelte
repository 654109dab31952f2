<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import ListFilter from '@lucide/svelte/icons/list-filter';
  import X from '@lucide/svelte/icons/x';

  import { Resource } from '../../app/loading.svelte';
  import { navigation } from '../../app/navigation.svelte';
  import { call } from '../../app/server.svelte';
  import Button from '../../design/Button.svelte';
  import Page from '../../design/Page.svelte';
  import Tabs from '../../design/Tabs.svelte';
  import { takeSearches } from '../../parts/searches';
  import Timeline from '../../supervision/Timeline.svelte';
  import Chain from './Chain.svelte';
  import Export from './Export.svelte';
  import { forList, inWords, NO_FILTER } from './filter';
  import FilterForm from './FilterForm.svelte';
  import Rows from './Rows.svelte';
  import { t } from './texts';
  import Today from './Today.svelte';

  const choices = new Resource(() => call('GetLogChoices'));
  let filter = $state.raw(NO_FILTER);
  let dialog = $state<'filter' | 'export'>();
  const applied = $derived(inWords(filter, choices.value));

  takeSearches((person) => {
    filter = { ...filter, person };
    navigation.subject = undefined;
  });
</script>

{#if navigation.subject}
  {#key navigation.subject}<Timeline id={navigation.subject} />{/key}
{:else}
  <Page title={t.title}>
    {#snippet aside()}
      <Chain />
      <Button icon={ListFilter} keys="F2" onclick={() => (dialog = 'filter')}>{t.filter}</Button>
      <Button icon={Download} keys="F4" onclick={() => (dialog = 'export')}>{t.export}</Button>
    {/snippet}
    {#snippet lead()}
      <div class="row">
        <Tabs
          label={t.show}
          tabs={[
            ['visits', t.visits],
            ['events', t.events],
          ]}
          bind:value={() => filter.list, (list) => (filter = forList(filter, list))}
        />
        {#each applied as [field, words] (field)}
          <Button
            small
            icon={X}
            aria-label={t.remove(words)}
            onclick={() => (filter = { ...filter, [field]: null })}
          >
            {words}
          </Button>
        {/each}
      </div>
    {/snippet}
    {#if applied.length === 0 && filter.list === 'visits'}<Today />{/if}
    <Rows {filter} />
  </Page>
{/if}

{#if dialog === 'filter'}
  <FilterForm bind:filter choices={choices.value} onclose={() => (dialog = undefined)} />
{:else if dialog === 'export'}
  <Export {filter} onclose={() => (dialog = undefined)} />
{/if}
