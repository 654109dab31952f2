import Video from '@lucide/svelte/icons/video';

import type { Screen } from '../../app/navigation.svelte';
import { call } from '../../app/server.svelte';
import Bookings from './Bookings.svelte';
import { t } from './texts';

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
