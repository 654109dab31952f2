import Users from '@lucide/svelte/icons/users';

import type { Screen } from '../../app/navigation.svelte';
import Accounts from './Accounts.svelte';
import { t } from './texts';

export default {
  id: 'accounts',
  order: 50,
  title: () => t.title,
  icon: Users,
  duty: 'view_accounts',
  component: Accounts,
} satisfies Screen;
