<!-- @component How a visit ended, or that it has not. -->
<script lang="ts">
  import Badge from '../design/Badge.svelte';
  import type { Ending } from '../shell/types';
  import { endings } from '../text/terms';
  import { ENDING_TONES } from './ending-tones';
  import { t } from './texts';

  const { ending }: { ending: Ending | null } = $props();
</script>

<Badge tone={ending ? ENDING_TONES[ending] : 'accent'}>
  {ending ? endings[ending] : t.underWay}
</Badge>
