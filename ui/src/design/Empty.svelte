<!-- @component Stands where there is nothing yet, and says what would fill the place. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';

  const { icon: Icon, title, text }: { icon: LucideIcon; title: string; text: string } = $props();
</script>

<div>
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
    background: var(--accent-soft);
    color: var(--accent);
    font-size: var(--text-xl);
  }

  h2 {
    font-size: var(--text-l);
  }
</style>
