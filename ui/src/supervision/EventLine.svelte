<!-- @component One event, as an item of a list. -->
<script lang="ts">
  import type { LoggedEvent } from '../shell/types';
  import { eventFacts } from './event-facts';
  import { eventName } from './event-names';
  import { actorName, joinWithDots, nameOf } from './sentences';
  import { t } from './texts';

  interface Props {
    event: LoggedEvent;
    time: string;
    /** Leaves out the person and the desk, which the visit's heading already shows. */
    inVisit?: boolean;
  }

  const { event, time, inVisit }: Props = $props();
  const subject = $derived(
    event.subject && !inVisit && `${nameOf(event.subject)} (${event.subject.username})`,
  );
  const facts = $derived(eventFacts(event));
</script>

<li>
  <time class="small muted digits" datetime={event.at}>{time}</time>
  <div class="grow">
    <div class="heading">
      <p class="grow"><strong>{eventName(event.kind)}</strong>{subject ? `: ${subject}` : ''}</p>
      <p class="small muted">{joinWithDots(actorName(event.actor), inVisit ? null : event.desk)}</p>
    </div>
    <dl class="small">
      {#each facts as [label, value] (label)}
        <div>
          <dt class="muted">{label}:</dt>
          <dd class="written">{value}</dd>
        </div>
      {/each}
    </dl>
    {#if event.details && event.details.state !== 'shown'}
      <p class="small muted">{t[event.details.state]}</p>
    {/if}
  </div>
</li>

<style>
  li {
    align-items: baseline;
  }

  time {
    flex: none;
  }

  strong {
    font-weight: 550;
  }

  .heading,
  dl {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    column-gap: var(--space-4);
  }

  .heading .grow {
    flex-basis: 12rem;
  }

  dl div {
    min-width: 0;
  }

  dt,
  dd {
    display: inline;
  }
</style>
