<!-- @component One video meeting, with what can be done about it. -->
<script lang="ts">
  import Badge from '../../design/Badge.svelte';
  import Button from '../../design/Button.svelte';
  import Card from '../../design/Card.svelte';
  import FormDialog from '../../design/FormDialog.svelte';
  import { accountLine } from '../../parts/account';
  import Link from '../../parts/Link.svelte';
  import { shell } from '../../shell/commands';
  import type { Booking } from '../../shell/types';
  import { navigation } from '../../state/navigation.svelte';
  import { call } from '../../state/server.svelte';
  import { toast } from '../../state/toast.svelte';
  import { common } from '../../text/common';
  import { date, dateAndTime, fullName, time } from '../../text/format';
  import { desk } from '../../visit/desk';
  import MeetingForm from './MeetingForm.svelte';
  import { statuses, t } from './texts';

  const TONES = {
    booked: 'accent',
    held: 'good',
    cancelled: 'neutral',
    no_show: 'warning',
  } as const;

  interface Props {
    booking: Booking;
    isToday: boolean;
    onchange: (booking: Booking) => void;
  }

  const { booking, isToday, onchange }: Props = $props();

  let asking = $state<'MoveBooking' | 'CancelBooking' | 'MarkNoShow'>();
  const { id, account, status } = $derived(booking);
  const onclose = () => (asking = undefined);

  async function start() {
    await desk.startMeeting(id);
    navigation.go('desk');
  }

  async function saveCalendarFile() {
    toast.show(common.savedAs(await shell.saveDownload(await call('GetCalendarFile', id))));
  }
</script>

<Card>
  <div class="row">
    <div class="when">
      <p class="time digits">{time(booking.starts_at)}</p>
      <p class="small muted">{t.minutesShort(booking.minutes)}</p>
    </div>
    <div class="grow">
      <h3>{fullName(account.identity)}</h3>
      <p class="small muted">{accountLine(account)}</p>
    </div>
    {#if status === 'booked'}
      <Link address={booking.link} kind="plain" small={false}>{t.join}</Link>
      {#if isToday}
        <Button data-choice onclick={() => start().catch(toast.fail)}>{t.start}</Button>
      {/if}
    {:else}
      <Badge tone={TONES[status]}>{statuses[status]}</Badge>
    {/if}
  </div>
  {#if status === 'booked'}
    <div class="row more">
      <Button small kind="quiet" onclick={() => saveCalendarFile().catch(toast.fail)}>
        {t.calendar}
      </Button>
      <Button small kind="quiet" onclick={() => (asking = 'MoveBooking')}>{t.move}</Button>
      <Button small kind="quiet" onclick={() => (asking = 'MarkNoShow')}>{t.noShow}</Button>
      <Button small kind="quiet" onclick={() => (asking = 'CancelBooking')}>{t.cancel}</Button>
    </div>
  {/if}
</Card>

{#if asking === 'MoveBooking'}
  <MeetingForm {account} {booking} day={date(booking.starts_at)} {onchange} {onclose} />
{:else if asking}
  {@const route = asking}
  <FormDialog
    title={route === 'MarkNoShow' ? t.noShowTitle : t.cancelTitle}
    text="{fullName(account.identity)}, {dateAndTime(booking.starts_at)}"
    action={route === 'MarkNoShow' ? t.noShowAction : t.cancel}
    danger
    submit={() => call(route, id).then(onchange)}
    {onclose}
  />
{/if}

<style>
  .when {
    width: 4.5rem;
  }

  .time {
    font-size: var(--text-l);
    font-weight: 600;
    line-height: 1.2;
  }

  .more {
    margin: calc(-1 * var(--space-1)) 0 calc(-1 * var(--space-1)) 4.5rem;
  }
</style>
