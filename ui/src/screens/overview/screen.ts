import ChartColumn from '@lucide/svelte/icons/chart-column';

import type { Screen } from '../../state/navigation.svelte';
import Overview from './Overview.svelte';
import { t } from './texts';

/** The Overview screen's entry in the menu. */
export default {
  id: 'overview',
  order: 26,
  title: () => t.title,
  icon: ChartColumn,
  duty: 'supervise',
  component: Overview,
} satisfies Screen;
