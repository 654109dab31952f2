import Mail from '@lucide/svelte/icons/mail';

import type { Screen } from '../../state/navigation.svelte';
import Letters from './Letters.svelte';
import { t } from './texts';

/** The Letters screen's entry in the menu. */
export default {
  id: 'letters',
  order: 40,
  title: () => t.title,
  icon: Mail,
  duty: 'serve_visitors',
  component: Letters,
} satisfies Screen;
