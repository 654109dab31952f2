import UserCheck from '@lucide/svelte/icons/user-check';

import type { Screen } from '../../state/navigation.svelte';
import { call } from '../../state/server.svelte';
import Approvals from './Approvals.svelte';
import { t } from './texts';

/** The Approvals screen's entry in the menu. */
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
