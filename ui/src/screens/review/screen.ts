import Flag from '@lucide/svelte/icons/flag';

import type { Screen } from '../../state/navigation.svelte';
import { call } from '../../state/server.svelte';
import Review from './Review.svelte';
import { t } from './texts';

/** The Review screen's entry in the menu. */
export default {
  id: 'review',
  order: 25,
  title: () => t.title,
  icon: Flag,
  duty: 'supervise',
  component: Review,
  async count() {
    return (await call('ListReviews', { signed_off: null, after: null })).waiting;
  },
} satisfies Screen;
