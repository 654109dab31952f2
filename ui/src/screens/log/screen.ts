import ScrollText from '@lucide/svelte/icons/scroll-text';

import type { Screen } from '../../state/navigation.svelte';
import Log from './Log.svelte';
import { t } from './texts';

/** The Log screen's entry in the menu. */
export default {
  id: 'log',
  order: 24,
  title: () => t.title,
  icon: ScrollText,
  duty: 'supervise',
  component: Log,
} satisfies Screen;
