import Globe from '@lucide/svelte/icons/globe';

import type { Screen } from '../../app/navigation.svelte';
import { call } from '../../app/server.svelte';
import Attempts from './Attempts.svelte';
import { t } from './texts';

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
