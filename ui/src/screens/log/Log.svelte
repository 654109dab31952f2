<!-- @component The screen that lists logged visits and events. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import ListFilter from '@lucide/svelte/icons/list-filter';
  import X from '@lucide/svelte/icons/x';

  import Button from '../../design/Button.svelte';
  import Page from '../../design/Page.svelte';
  import Tabs from '../../design/Tabs.svelte';
  import { onSearch } from '../../parts/searches';
  import { Resource } from '../../state/loading.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { call } from '../../state/server.svelte';
  import Timeline from '../../supervision/Timeline.svelte';
  import ChainStatus from './ChainStatus.svelte';
  import Export from './Export.svelte';
  import { describeFilter, forList, NO_FILTER } from './filter';
  import FilterForm from './FilterForm.svelte';
  import Rows from './Rows.svelte';
  import { t } from './texts';
  import TodayTotals from './TodayTotals.svelte';

  const choices = new Resource(() => call('GetLogChoices'));
  let filter = $state.raw(NO_FILTER);
  let dialog = $state<'filter' | 'export'>();
  const applied = $derived(describeFilter(filter, choices.value));

  onSearch((person) => {
    filter = { ...filter, person };
    navigation.subject = undefined;
  });
</script>

{#if navigation.subject}
  {#key navigation.subject}<Timeline id={navigation.subject} />{/key}
{:else}
  <Page title={t.title}>
    {#snippet aside()}
      <ChainStatus />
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
    {#if applied.length === 0 && filter.list === 'visits'}<TodayTotals />{/if}
    <Rows {filter} />
  </Page>
{/if}

{#if dialog === 'filter'}
  <FilterForm bind:filter choices={choices.value} onclose={() => (dialog = undefined)} />
{:else if dialog === 'export'}
  <Export {filter} onclose={() => (dialog = undefined)} />
{/if}
