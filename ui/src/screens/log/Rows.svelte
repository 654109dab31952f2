<!-- @component The rows that match the filter, with one card for each day, a page at a time. -->
<script lang="ts">
  import SearchX from '@lucide/svelte/icons/search-x';

  import Button from '../../design/Button.svelte';
  import Card from '../../design/Card.svelte';
  import Choice from '../../design/Choice.svelte';
  import Empty from '../../design/Empty.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import type { LogFilter, LoggedVisit, LogPage } from '../../shell/types';
  import { Resource } from '../../state/loading.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { call } from '../../state/server.svelte';
  import { toast } from '../../state/toast.svelte';
  import { byDay } from '../../supervision/by-day';
  import EventLine from '../../supervision/EventLine.svelte';
  import { joinWithDots, methodNames, visitSentence } from '../../supervision/sentences';
  import VisitBadges from '../../supervision/VisitBadges.svelte';
  import { common } from '../../text/common';
  import { time, today, weekday } from '../../text/format';
  import { refusalReasons } from '../../text/terms';
  import { t } from './texts';

  const { filter }: { filter: LogFilter } = $props();
  const rows = new Resource(() => call('ReadLog', { filter, after: null }));

  async function showMore(shown: LogPage) {
    const { visits, events, next } = await call('ReadLog', { filter, after: shown.next });
    if (rows.value !== shown) return;
    rows.value = {
      visits: [...shown.visits, ...visits],
      events: [...shown.events, ...events],
      next,
    };
  }

  function heading(day: string): string {
    if (day === today()) return common.today;
    const name = weekday(day);
    const year = day.slice(0, 4) === today().slice(0, 4) ? '' : ` ${day.slice(0, 4)}`;
    return name.charAt(0).toUpperCase() + name.slice(1) + year;
  }

  function particulars({ started_at, desk, method, visitor, refusal }: LoggedVisit): string {
    const [check, reason] = [method && methodNames[method], refusal && refusalReasons[refusal]];
    return joinWithDots(time(started_at), desk, check, visitor?.username, reason);
  }
</script>

<Loaded resource={rows}>
  {#snippet children(page)}
    {#each byDay(page.visits, (visit) => visit.started_at) as [day, visits], index (index)}
      <Card title={heading(day)}>
        <div>
          {#each visits as visit (visit.id)}
            <Choice
              title={visitSentence(visit)}
              text={particulars(visit)}
              onclick={() => (navigation.subject = visit.id)}
            >
              <VisitBadges {visit} />
            </Choice>
          {/each}
        </div>
      </Card>
    {/each}
    {#each byDay(page.events, (event) => event.at) as [day, events], index (index)}
      <Card title={heading(day)}>
        <ol class="lines">
          {#each events as event (event.seq)}<EventLine {event} time={time(event.at)} />{/each}
        </ol>
      </Card>
    {/each}
    {#if page.next}
      <Button kind="quiet" data-choice onclick={() => showMore(page).catch(toast.fail)}>
        {common.more}
      </Button>
    {:else if page.visits.length + page.events.length === 0}
      <Empty icon={SearchX} title={t.empty} text={t.emptyText} />
    {/if}
  {/snippet}
</Loaded>
