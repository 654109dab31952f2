<!-- @component A message with a tone, an icon and optional buttons. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  import { toneIcons, type Tone } from './tone';

  const { tone, actions, children }: { tone: Tone; actions?: Snippet; children: Snippet } =
    $props();
  const Icon = $derived(toneIcons[tone]);
</script>

<div class="notice" data-tone={tone} role={tone === 'bad' ? 'alert' : 'status'}>
  <span class="icon"><Icon /></span>
  <div class="grow">{@render children()}</div>
  {#if actions}<div class="row">{@render actions()}</div>{/if}
</div>

<style>
  .notice {
    display: flex;
    align-items: center;
    gap: var(--space-3);
    padding: 0.625rem var(--space-4);
    border: 1px solid color-mix(in srgb, var(--tone) 30%, transparent);
    border-radius: var(--radius-l);
    background: var(--tone-soft);
  }

  .icon {
    display: flex;
    color: var(--tone);
  }
</style>
