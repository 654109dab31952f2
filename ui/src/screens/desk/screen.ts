import ScanFace from '@lucide/svelte/icons/scan-face';

import type { Screen } from '../../state/navigation.svelte';
import Desk from './Desk.svelte';
import { t } from './texts';

/** The Desk screen's entry in the menu. */
export default {
  id: 'desk',
  order: 10,
  title: () => t.title,
  icon: ScanFace,
  duty: 'serve_visitors',
  component: Desk,
} satisfies Screen;
