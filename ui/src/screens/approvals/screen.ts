import UserCheck from '@lucide/svelte/icons/user-check';

import type { Screen } from '../../app/navigation.svelte';
import { call } from '../../app/server.svelte';
import Approvals from './Approvals.svelte';
import { t } from './texts';

export default {
  id: 'approvals',
  order: 30,
  title: () => t.title,
  icon: UserCheck,
  duty: 'give_second_approval',
  component: Approvals,
  async count() {
    return (await call('ListApprovals')).approvals.length;
  },
} satisfies Screen;
