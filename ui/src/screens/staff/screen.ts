import IdCard from '@lucide/svelte/icons/id-card';

import type { Screen } from '../../state/navigation.svelte';
import Staff from './Staff.svelte';
import { t } from './texts';

/** The Staff screen's entry in the menu. */
export default {
  id: 'staff',
  order: 27,
  title: () => t.title,
  icon: IdCard,
  duty: 'supervise',
  component: Staff,
} satisfies Screen;
