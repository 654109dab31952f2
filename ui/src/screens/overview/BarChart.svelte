<!-- @component A table whose rows are also the bars of a chart. -->
<script lang="ts">
  import Card from '../../design/Card.svelte';
  import type { Tone } from '../../design/tone';
  import { formatNumber } from '../../supervision/format';
  import { language } from '../../text/language';
  import { t } from './texts';

  interface Props {
    title: string;
    rows: { label: string; visits: number; tone?: Tone }[];
  }

  const { title, rows }: Props = $props();
  const total = $derived(rows.reduce((sum, row) => sum + row.visits, 0) || 1);
  const most = $derived(Math.max(1, ...rows.map((row) => row.visits)));
</script>

<Card {title}>
  <table class="small digits">
    <thead class="unseen">
      <tr><th>{title}</th><th>{t.visits}</th><th>{t.share}</th></tr>
    </thead>
    <tbody>
      {#each rows as { label, visits, tone } (label)}
        <tr>
          <th scope="row">
            {label}
            <span data-tone={tone ?? 'accent'} style:width="{(100 * visits) / most}%"></span>
          </th>
          <td>{formatNumber(visits)}</td>
          <td class="muted">{(visits / total).toLocaleString(language(), { style: 'percent' })}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</Card>

<style>
  tr {
    border: 0;
  }

  th {
    width: 100%;
    padding: var(--space-1) 0;
    color: inherit;
    font-weight: 400;
  }

  td {
    padding: var(--space-1) 0 var(--space-1) var(--space-3);
    text-align: right;
    vertical-align: top;
    white-space: nowrap;
  }

  span {
    display: block;
    height: 0.375rem;
    margin-top: 0.125rem;
    border-radius: var(--radius-s);
    background: var(--tone);
  }
</style>
