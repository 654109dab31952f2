<!-- @component The screen with the figures for a chosen period. -->
<script lang="ts">
  import CalendarRange from '@lucide/svelte/icons/calendar-range';
  import ChartColumn from '@lucide/svelte/icons/chart-column';
  import FileText from '@lucide/svelte/icons/file-text';

  import Button from '../../design/Button.svelte';
  import Empty from '../../design/Empty.svelte';
  import Field from '../../design/Field.svelte';
  import FormDialog from '../../design/FormDialog.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import Page from '../../design/Page.svelte';
  import Tabs from '../../design/Tabs.svelte';
  import { Resource } from '../../state/loading.svelte';
  import { call } from '../../state/server.svelte';
  import { t as shared } from '../../supervision/texts';
  import { common } from '../../text/common';
  import { addDays, today } from '../../text/format';
  import Charts from './Charts.svelte';
  import Report from './Report.svelte';
  import { t } from './texts';

  let period = $state.raw(lastDays(28));
  let draft = $state<{ from: string; to: string }>();
  let showsReport = $state(false);
  const overview = new Resource(() => call('GetOverview', period));
  const presets: [days: number, label: string][] = $derived([
    [1, common.today],
    [7, t.week],
    [28, t.month],
    [365, t.year],
  ]);

  function lastDays(days: number) {
    return { from: addDays(today(), 1 - days), to: today() };
  }

  function chosenPreset(): number {
    const isChosen = (days: number) => period.to === today() && period.from === lastDays(days).from;
    return presets.map(([days]) => days).find(isChosen) ?? 0;
  }

  async function choose(typed: { from: string; to: string }) {
    const { from, to } = await call('GetOverview', typed);
    period = { from, to };
  }
</script>

{#if showsReport}
  <Report {period} onclose={() => (showsReport = false)} />
{:else}
  <Page title={t.title}>
    {#snippet aside()}
      <Tabs
        label={t.period}
        tabs={presets}
        bind:value={chosenPreset, (days) => (period = lastDays(days))}
      />
      <Button icon={CalendarRange} keys="F2" onclick={() => (draft = { ...period })}>
        <span class="unseen">{t.choose}</span>
        <span class="digits">{period.from} – {period.to}</span>
      </Button>
      <Button icon={FileText} keys="F4" onclick={() => (showsReport = true)}>{t.report}</Button>
    {/snippet}
    <Loaded resource={overview}>
      {#snippet children(figures)}
        {#if figures.hours.some(Boolean)}
          <Charts overview={figures} />
        {:else}
          <Empty icon={ChartColumn} title={t.empty} text={t.emptyText} />
        {/if}
      {/snippet}
    </Loaded>
  </Page>
{/if}

{#if draft}
  {@const typed = draft}
  <FormDialog
    title={t.choose}
    action={t.show}
    submit={() => choose(typed)}
    onclose={() => (draft = undefined)}
  >
    <div class="columns" style:--column="10rem">
      <Field name="from" label={shared.from} hint={common.dateHint} bind:value={typed.from} />
      <Field name="to" label={shared.to} hint={common.dateHint} bind:value={typed.to} />
    </div>
  </FormDialog>
{/if}
