import Monitor from '@lucide/svelte/icons/monitor';

import type { Screen } from '../../state/navigation.svelte';
import Desks from './Desks.svelte';
import { t } from './texts';

/** The Desks screen's entry in the menu. */
export default {
  id: 'desks',
  order: 85,
  title: () => t.title,
  icon: Monitor,
  duty: 'supervise',
  component: Desks,
} satisfies Screen;
