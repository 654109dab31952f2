import IdCard from '@lucide/svelte/icons/id-card';

import type { Screen } from '../../app/navigation.svelte';
import Staff from './Staff.svelte';
import { t } from './texts';

export default {
  id: 'staff',
  order: 27,
  title: () => t.title,
  icon: IdCard,
  duty: 'supervise',
  component: Staff,
} satisfies Screen;
