import Users from '@lucide/svelte/icons/users';

import type { Screen } from '../../state/navigation.svelte';
import Accounts from './Accounts.svelte';
import { t } from './texts';

/** The Accounts screen's entry in the menu. */
export default {
  id: 'accounts',
  order: 50,
  title: () => t.title,
  icon: Users,
  duty: 'view_accounts',
  component: Accounts,
} satisfies Screen;
