<!-- @component The changes sent to other systems, and whether each has been confirmed. -->
<script lang="ts">
  import Clock from '@lucide/svelte/icons/clock';

  import Badge from '../design/Badge.svelte';
  import Card from '../design/Card.svelte';
  import type { EffectStatus } from '../shell/types';
  import { effectKinds, effectStates } from '../text/terms';
  import { t } from './texts';

  const TONES = { pending: 'warning', confirmed: 'good', cancelled: 'neutral' } as const;

  const { effects }: { effects: EffectStatus[] } = $props();
  const isStuck = $derived(effects.some((it) => it.state === 'pending' && it.failed_attempts > 0));
</script>

{#if effects.length > 0}
  <Card title={t.effects}>
    <ul class="lines" aria-live="polite">
      {#each effects as { effect, state }, index (index)}
        <li>
          <span class="grow">{effectKinds[effect]}</span>
          <Badge tone={TONES[state]} icon={state === 'pending' ? Clock : undefined}>
            {effectStates[state]}
          </Badge>
        </li>
      {/each}
    </ul>
    {#if isStuck}<p class="small muted">{t.retrying}</p>{/if}
  </Card>
{/if}
