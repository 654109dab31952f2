<!-- @component One visit: all that happened in it, and what the supervisor can do about it. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import Undo2 from '@lucide/svelte/icons/undo-2';
  import User from '@lucide/svelte/icons/user';

  import Button from '../design/Button.svelte';
  import Card from '../design/Card.svelte';
  import Facts from '../design/Facts.svelte';
  import Field from '../design/Field.svelte';
  import FormDialog from '../design/FormDialog.svelte';
  import Loaded from '../design/Loaded.svelte';
  import Page from '../design/Page.svelte';
  import Effects from '../parts/Effects.svelte';
  import type { LoggedVisit, Undoing } from '../shell/types';
  import { Resource } from '../state/loading.svelte';
  import { navigation } from '../state/navigation.svelte';
  import { call } from '../state/server.svelte';
  import { toast } from '../state/toast.svelte';
  import { common } from '../text/common';
  import { date, dateAndTime, exactTime, weekday } from '../text/format';
  import { refusalReasons } from '../text/terms';
  import { byDay } from './by-day';
  import EventLine from './EventLine.svelte';
  import Flags from './Flags.svelte';
  import { formatDuration } from './format';
  import { methodNames, numberOf, visitSentence } from './sentences';
  import SignOff from './SignOff.svelte';
  import { t, undoings, undoingTexts } from './texts';
  import VisitBadges from './VisitBadges.svelte';

  const { id }: { id: string } = $props();
  const timeline = new Resource(() => call('GetTimeline', id));
  const accountId = $derived(timeline.value?.visit.account_id);
  let asked = $state<Undoing>();
  let comment = $state('');

  function took({ started_at, ended_at }: LoggedVisit): string | undefined {
    if (!ended_at) return undefined;
    return formatDuration(Math.floor((Date.parse(ended_at) - Date.parse(started_at)) / 1000));
  }

  async function undo(undoing: Undoing) {
    try {
      await call('UndoVisit', id, { undoing, comment });
      toast.show(t.undone);
      navigation.recount();
    } finally {
      await timeline.reload();
    }
  }
</script>

<Page title={t.visit}>
  {#snippet aside()}
    {#if timeline.value?.undoing}
      <Button icon={Undo2} keys="F8" onclick={() => (asked = timeline.value?.undoing ?? undefined)}>
        {t.undo}
      </Button>
    {/if}
    {#if accountId}
      <Button icon={User} onclick={() => navigation.go('accounts', accountId)}>
        {t.openAccount}
      </Button>
    {/if}
    <Button icon={ArrowLeft} keys="Escape" onclick={() => (navigation.subject = undefined)}>
      {common.back}
    </Button>
  {/snippet}
  <Loaded resource={timeline}>
    {#snippet children({ visit, events, effects, reviews })}
      <Card title={visitSentence(visit)}>
        {#snippet aside()}<VisitBadges {visit} />{/snippet}
        <Facts
          facts={[
            [t.time, dateAndTime(visit.started_at)],
            [t.took, took(visit)],
            [t.desk, visit.desk],
            [t.method, visit.method && methodNames[visit.method]],
            [common.account, visit.visitor?.username],
            [common.number, numberOf(visit.visitor)],
            [common.reason, visit.refusal && refusalReasons[visit.refusal]],
          ]}
        />
      </Card>
      {#each reviews as item (item.event.seq)}
        <Card>
          <div class="row">
            <div class="grow stack">
              <Flags {item} onopen={(other) => (navigation.subject = other)} />
            </div>
            {#if !item.decision}<SignOff {item} ondone={timeline.reload} />{/if}
          </div>
        </Card>
      {/each}
      {#if effects.some(({ state }) => state !== 'confirmed')}<Effects {effects} />{/if}
      {#each byDay(events, (event) => event.at) as [day, ofDay], index (index)}
        <Card title={day === date(visit.started_at) ? t.timeline : weekday(day)}>
          <ol class="lines">
            {#each ofDay as event (event.seq)}
              <EventLine {event} time={exactTime(event.at)} inVisit />
            {/each}
          </ol>
        </Card>
      {/each}
    {/snippet}
  </Loaded>
</Page>

{#if asked}
  {@const undoing = asked}
  <FormDialog
    title={t.undoTitle}
    text={undoingTexts[undoing]}
    action={undoings[undoing]}
    danger
    submit={() => undo(undoing)}
    onclose={() => (asked = undefined)}
  >
    <Field name="comment" label={t.comment} bind:value={comment} />
  </FormDialog>
{/if}
