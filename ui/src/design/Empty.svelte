<!-- @component A message that fills an area, such as why a list is empty. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';

  import type { Tone } from './tone';

  interface Props {
    icon: LucideIcon;
    title: string;
    text: string;
    tone?: Tone;
  }

  const { icon: Icon, title, text, tone = 'accent' }: Props = $props();
</script>

<div data-tone={tone} role="status">
  <span><Icon /></span>
  <h2>{title}</h2>
  <p class="muted">{text}</p>
</div>

<style>
  div {
    display: grid;
    justify-items: center;
    gap: var(--space-1);
    max-width: 28rem;
    margin: var(--space-6) auto;
    text-align: center;
  }

  span {
    display: flex;
    margin-bottom: var(--space-3);
    padding: var(--space-4);
    border-radius: 50%;
    background: var(--tone-soft);
    color: var(--tone);
    font-size: var(--text-xl);
  }

  h2 {
    font-size: var(--text-l);
  }
</style>
