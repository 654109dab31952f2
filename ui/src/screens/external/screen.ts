import Globe from '@lucide/svelte/icons/globe';

import type { Screen } from '../../state/navigation.svelte';
import { call } from '../../state/server.svelte';
import Attempts from './Attempts.svelte';
import { t } from './texts';

/** The external sign-ins screen's entry in the menu. */
export default {
  id: 'external',
  order: 35,
  title: () => t.title,
  icon: Globe,
  duty: 'serve_visitors',
  component: Attempts,
  async count() {
    return (await call('ListExternalAttempts')).attempts.length;
  },
} satisfies Screen;
