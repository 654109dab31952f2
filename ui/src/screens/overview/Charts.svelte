<!-- @component The charts of a period's visits. -->
<script lang="ts">
  import { ENDING_TONES } from '../../parts/ending-tones';
  import type { DayCount, DurationCount, Ending, Overview } from '../../shell/types';
  import { formatDuration, formatNumber } from '../../supervision/format';
  import { methodNames } from '../../supervision/sentences';
  import Tiles from '../../supervision/Tiles.svelte';
  import { shortDay } from '../../text/format';
  import { endings } from '../../text/terms';
  import BarChart from './BarChart.svelte';
  import ColumnChart from './ColumnChart.svelte';
  import { t } from './texts';

  const ENDINGS: Ending[] = ['completed', 'refused', 'abandoned'];
  /** These hours are always drawn. Earlier and later ones are drawn only if they have visits. */
  const [FIRST_HOUR, LAST_HOUR] = [8, 17];

  const { overview, onPaper }: { overview: Overview; onPaper?: boolean } = $props();
  const { total, hours, methods, durations, median_seconds: median } = $derived(overview);

  const hourRows = $derived.by(() => {
    const busy = [...hours.keys()].filter((hour) => hours[hour]);
    const rows = hours.map((visits, hour) => {
      const tick = String(hour).padStart(2, '0');
      return { label: `${tick}:00–${tick}:59`, tick, counts: [visits] as [number] };
    });
    return rows.slice(Math.min(FIRST_HOUR, ...busy), Math.max(LAST_HOUR, ...busy) + 1);
  });
  const medianText = $derived.by(() => {
    if (median !== null) return formatDuration(median);
    return total.completed + total.refused > 0 ? '≥ 10 min' : '–';
  });

  function dayRow({ date, visits: { completed, refused, abandoned } }: DayCount) {
    const all = completed + refused + abandoned;
    const counts: [number, ...number[]] = [all, completed, refused, abandoned];
    return { label: date, tick: shortDay(date), counts };
  }

  function span({ from_minutes: from, under_minutes: under }: DurationCount): string {
    if (under === null) return t.atLeast(from);
    return from === 0 ? t.under(under) : `${from}–${under} min`;
  }
</script>

<Tiles
  tiles={[
    [t.visits, formatNumber(total.completed + total.refused + total.abandoned)],
    [endings.completed, formatNumber(total.completed)],
    [endings.refused, formatNumber(total.refused)],
    [t.median, medianText],
  ]}
/>
<div class="columns" style:--column="19rem">
  <ColumnChart
    title={t.byDay}
    headings={[t.day, t.visits, ...ENDINGS.map((ending) => endings[ending])]}
    rows={overview.days.map(dayRow)}
    {onPaper}
  />
  <ColumnChart title={t.byHour} headings={[t.hour, t.visits]} rows={hourRows} {onPaper} />
</div>
<div class="columns" style:--column="12rem">
  <BarChart
    title={t.byMethod}
    rows={methods.map(({ method, visits }) => ({
      label: method ? methodNames[method] : t.noMethod,
      visits,
    }))}
  />
  <BarChart
    title={t.byEnding}
    rows={ENDINGS.map((it) => ({ label: endings[it], visits: total[it], tone: ENDING_TONES[it] }))}
  />
  <BarChart
    title={t.byDuration}
    rows={durations.map((bar) => ({ label: span(bar), visits: bar.visits }))}
  />
</div>
