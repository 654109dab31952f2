import UserPlus from '@lucide/svelte/icons/user-plus';

import type { Screen } from '../../state/navigation.svelte';
import People from './People.svelte';
import { t } from './texts';

/** The People screen's entry in the menu. */
export default {
  id: 'people',
  order: 55,
  title: () => t.title,
  icon: UserPlus,
  duty: 'administer_accounts',
  component: People,
} satisfies Screen;
