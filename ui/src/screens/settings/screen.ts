import Cog from '@lucide/svelte/icons/settings';

import type { Screen } from '../../state/navigation.svelte';
import Settings from './Settings.svelte';
import { t } from './texts';

/** The Settings screen's entry in the menu. */
export default {
  id: 'settings',
  order: 90,
  title: () => t.title,
  icon: Cog,
  component: Settings,
} satisfies Screen;
