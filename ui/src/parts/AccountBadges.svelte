<!-- @component An account's states and level, as badges. -->
<script lang="ts">
  import Lock from '@lucide/svelte/icons/lock';

  import Badge from '../design/Badge.svelte';
  import type { AccountSummary } from '../shell/types';
  import { blocks, levelName, lifecycles } from '../text/terms';
  import { t } from './texts';

  const TONES = { inactive: 'neutral', active: 'good', closed: 'warning' } as const;

  const { account }: { account: AccountSummary } = $props();
  const { lifecycle, block, multi_factor_blocked, level } = $derived(account.standing);
</script>

<span class="row">
  {#if account.protected}<Badge tone="warning">{t.protected}</Badge>{/if}
  {#if account.administrator}<Badge>{t.administrator}</Badge>{/if}
  {#if block}<Badge tone="bad" icon={Lock}>{blocks[block]}</Badge>{/if}
  {#if multi_factor_blocked}<Badge tone="bad" icon={Lock}>{blocks.multi_factor}</Badge>{/if}
  {#if !block || lifecycle === 'closed'}
    <Badge tone={TONES[lifecycle]}>{lifecycles[lifecycle]}</Badge>
  {/if}
  {#if level}<Badge>{levelName(level)}</Badge>{/if}
</span>

<style>
  span {
    gap: var(--space-1);
  }
</style>
