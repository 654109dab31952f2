<!-- @component A logged visit's ending and review state, as badges. -->
<script lang="ts">
  import Flag from '@lucide/svelte/icons/flag';
  import Shield from '@lucide/svelte/icons/shield';
  import Undo2 from '@lucide/svelte/icons/undo-2';
  import UserCheck from '@lucide/svelte/icons/user-check';

  import Badge from '../design/Badge.svelte';
  import EndingBadge from '../parts/EndingBadge.svelte';
  import type { LoggedVisit } from '../shell/types';
  import { reviewStates, t } from './texts';

  const ICONS = { needed: Flag, signed_off: UserCheck, undone: Undo2 };

  const { visit }: { visit: LoggedVisit } = $props();
</script>

{#if visit.visitor?.protected}<Badge tone="warning" icon={Shield}>{t.protected}</Badge>{/if}
{#if visit.review}
  <Badge tone={visit.review === 'needed' ? 'warning' : 'neutral'} icon={ICONS[visit.review]}>
    {reviewStates[visit.review]}
  </Badge>
{/if}
<EndingBadge ending={visit.ending} />
