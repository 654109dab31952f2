<!-- @component Today's totals, above the log. -->
<script lang="ts">
  import { untrack } from 'svelte';

  import { Resource } from '../../state/loading.svelte';
  import { call } from '../../state/server.svelte';
  import { formatNumber } from '../../supervision/format';
  import Tiles from '../../supervision/Tiles.svelte';
  import { today } from '../../text/format';
  import { t } from './texts';

  const figures = new Resource(async () => {
    const [{ total }, { waiting }] = await Promise.all([
      call('GetOverview', { from: untrack(today), to: null }),
      call('ListReviews', { signed_off: null, after: null }),
    ]);
    return { ...total, all: total.completed + total.refused + total.abandoned, waiting };
  });

  function shown(count?: number): string {
    return count === undefined ? '–' : formatNumber(count);
  }
</script>

<Tiles
  tiles={[
    [t.visitsToday, shown(figures.value?.all)],
    [t.completedToday, shown(figures.value?.completed)],
    [t.refusedToday, shown(figures.value?.refused)],
    [t.waiting, shown(figures.value?.waiting)],
  ]}
/>
