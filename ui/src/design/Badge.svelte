<!-- @component A short label or status. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { Snippet } from 'svelte';

  import { toneIcons, type Tone } from './tone';

  interface Props {
    /** A status. Without one the badge is a plain label. */
    tone?: Tone;
    icon?: LucideIcon;
    children: Snippet;
  }

  const { tone, icon, children }: Props = $props();
  const Icon = $derived(icon ?? (tone && toneIcons[tone]));
</script>

<span data-tone={tone ?? 'neutral'}>
  {#if Icon}<Icon />{/if}
  {@render children()}
</span>

<style>
  span {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: var(--space-1);
    padding: 0.125rem var(--space-2);
    border-radius: 1rem;
    background: var(--tone-soft);
    color: var(--tone);
    font-size: var(--text-s);
    font-weight: 500;
    white-space: nowrap;
  }
</style>
