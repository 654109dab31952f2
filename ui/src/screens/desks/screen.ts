import Monitor from '@lucide/svelte/icons/monitor';

import type { Screen } from '../../app/navigation.svelte';
import Desks from './Desks.svelte';
import { t } from './texts';

export default {
  id: 'desks',
  order: 85,
  title: () => t.title,
  icon: Monitor,
  duty: 'supervise',
  component: Desks,
} satisfies Screen;
