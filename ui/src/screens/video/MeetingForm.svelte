<!-- @component Books a meeting, or moves the given booking. -->
<script lang="ts">
  import { untrack } from 'svelte';

  import Field from '../../design/Field.svelte';
  import FormDialog from '../../design/FormDialog.svelte';
  import { accountLine } from '../../parts/account';
  import { Failure } from '../../shell/failure';
  import type { AccountSummary, Booking } from '../../shell/types';
  import { call } from '../../state/server.svelte';
  import { fullName, time } from '../../text/format';
  import { t } from './texts';

  const USUAL_MINUTES = 15;

  interface Props {
    account: AccountSummary;
    booking?: Booking;
    day: string;
    onchange: (booking: Booking) => void;
    onclose: () => void;
  }

  const { account, booking, day, onchange, onclose }: Props = $props();

  const typed = $state(
    untrack(() => ({
      date: day,
      time: booking ? time(booking.starts_at) : '',
      minutes: String(booking?.minutes ?? USUAL_MINUTES),
      link: booking?.link ?? '',
    })),
  );

  async function submit() {
    if (!/^\d{1,4}$/.test(typed.minutes.trim())) {
      throw new Failure('field_invalid', { field: 'minutes' });
    }
    const meeting = { ...typed, minutes: Number(typed.minutes) };
    const saved = booking
      ? call('MoveBooking', booking.id, meeting)
      : call('Book', { account_id: account.id, meeting });
    onchange(await saved);
  }
</script>

<FormDialog
  title={booking ? t.moveTitle : t.book}
  text="{fullName(account.identity)} · {accountLine(account)}"
  action={booking ? t.move : t.bookAction}
  {submit}
  {onclose}
>
  <div class="columns">
    <Field name="date" label={t.date} bind:value={typed.date} />
    <Field name="time" label={t.time} hint="14:30" bind:value={typed.time} />
    <Field name="minutes" label={t.minutes} hint="5–120" bind:value={typed.minutes} />
  </div>
  <Field name="link" label={t.link} hint={t.linkHint} bind:value={typed.link} />
</FormDialog>

<style>
  .columns {
    --column: 7rem;
  }
</style>
