<!-- @component Counts over time, as columns and as a table. -->
<script lang="ts">
  import Card from '../../design/Card.svelte';
  import Tabs from '../../design/Tabs.svelte';
  import { formatNumber } from '../../supervision/format';
  import { t } from './texts';

  const MAX_TICKS = 5;
  const MAX_COLUMNS_WITH_NUMBERS = 31;

  interface Props {
    title: string;
    /** The table's headings: for the label, the total, and then any parts of the total. */
    headings: string[];
    rows: { label: string; tick: string; counts: [total: number, ...parts: number[]] }[];
    /** Shows both the chart and the table, since paper cannot switch between them. */
    onPaper?: boolean;
  }

  const { title, headings, rows, onPaper }: Props = $props();
  const most = $derived(Math.max(1, ...rows.map((row) => row.counts[0])));
  const peak = $derived(rows.findIndex((row) => row.counts[0] === most));
  const tickEvery = $derived(Math.ceil(rows.length / MAX_TICKS));
  let asTable = $state(false);
</script>

<Card {title}>
  {#snippet aside()}
    {#if !onPaper}
      <Tabs
        label={title}
        tabs={[
          [false, t.chart],
          [true, t.table],
        ]}
        bind:value={asTable}
      />
    {/if}
  {/snippet}
  {#if !asTable}
    <div
      class="chart digits"
      class:dense={rows.length > MAX_COLUMNS_WITH_NUMBERS}
      role="img"
      aria-label={title}
    >
      {#each rows as { label, tick, counts: [total] }, index (label)}
        <div class="column" title="{label}: {formatNumber(total)}">
          {#if total > 0 && (rows.length <= MAX_COLUMNS_WITH_NUMBERS || index === peak)}
            <span>{total}</span>
          {/if}
          <div class="bar" style:height="{(6 * total) / most}rem"></div>
          <span class="tick muted">{index % tickEvery === 0 ? tick : ''}</span>
        </div>
      {/each}
    </div>
  {/if}
  {#if asTable || onPaper}
    <table class="small digits">
      <thead>
        <tr>
          {#each headings as heading (heading)}<th scope="col">{heading}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each rows.filter(({ counts }) => counts[0] > 0) as { label, counts } (label)}
          <tr>
            <th scope="row">{label}</th>
            {#each counts as count, index (index)}<td>{formatNumber(count)}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
</Card>

<style>
  .chart {
    display: flex;
    align-items: end;
    height: 8.75rem;
    padding-inline: var(--space-3);
    font-size: var(--text-xs);
    break-inside: avoid;
  }

  .column {
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: center;
    min-width: 0;
    white-space: nowrap;
  }

  .bar {
    width: 72%;
    max-width: 3rem;
    border-radius: 0.1875rem 0.1875rem 0 0;
    background: var(--accent);
  }

  .dense .bar {
    width: 100%;
    border-radius: 0;
  }

  .tick {
    display: flex;
    justify-content: center;
    width: 100%;
    height: 1.375rem;
    padding-top: var(--space-1);
    border-top: 1px solid var(--line-strong);
  }

  th,
  td {
    padding: var(--space-1) 0;
  }

  tr > :not(:first-child) {
    text-align: right;
  }
</style>
