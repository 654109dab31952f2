<!-- @component A grant, which stands out when it has run out or soon will. -->
<script lang="ts">
  import Clock from '@lucide/svelte/icons/clock';

  import Badge from '../../design/Badge.svelte';
  import type { HeldGrant } from '../../shell/types';
  import { addDays, today } from '../../text/format';
  import { t } from './texts';

  const SOON_DAYS = 30;

  const { held, name }: { held: HeldGrant; name: string } = $props();
</script>

{#if !held.last_day}
  <Badge>{name}</Badge>
{:else if held.expired}
  <Badge tone="bad">{name}, {t.ended(held.last_day)}</Badge>
{:else}
  <Badge tone={held.last_day < addDays(today(), SOON_DAYS) ? 'warning' : 'neutral'} icon={Clock}>
    {name}
    {t.until(held.last_day)}
  </Badge>
{/if}
