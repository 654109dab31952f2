import Video from '@lucide/svelte/icons/video';

import type { Screen } from '../../state/navigation.svelte';
import { call } from '../../state/server.svelte';
import Bookings from './Bookings.svelte';
import { t } from './texts';

/** The Video screen's entry in the menu. */
export default {
  id: 'video',
  order: 20,
  title: () => t.title,
  icon: Video,
  duty: 'serve_visitors',
  component: Bookings,
  async count() {
    const { bookings } = await call('ListBookings', { date: null });
    return bookings.filter(({ status }) => status === 'booked').length;
  },
} satisfies Screen;
