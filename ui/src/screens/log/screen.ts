import ScrollText from '@lucide/svelte/icons/scroll-text';

import type { Screen } from '../../app/navigation.svelte';
import Log from './Log.svelte';
import { t } from './texts';

export default {
  id: 'log',
  order: 24,
  title: () => t.title,
  icon: ScrollText,
  duty: 'supervise',
  component: Log,
} satisfies Screen;
