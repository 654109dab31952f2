<!-- @component A framed section with an optional title. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title?: string;
    /** Stands beside the title. */
    aside?: Snippet;
    /** Marks the card that needs the operator now, and brings it into view. */
    current?: boolean;
    children: Snippet;
  }

  const { title, aside, current, children }: Props = $props();
  const isCurrent = $derived(current);

  function revealWhenCurrent(card: HTMLElement) {
    if (isCurrent) card.scrollIntoView({ block: 'nearest' });
  }
</script>

<section class={['stack', { current }]} {@attach revealWhenCurrent}>
  {#if title}
    <header class="row">
      <h2 class="grow">{title}</h2>
      {@render aside?.()}
    </header>
  {/if}
  {@render children()}
</section>

<style>
  section {
    gap: var(--space-2);
    padding: var(--space-3) var(--space-4);
    border: var(--border);
    border-radius: var(--radius-l);
    background: var(--surface);
    scroll-margin: var(--space-3);
  }

  header {
    min-height: 1.5rem;
  }

  header :global(button) {
    margin-block: calc(-1 * var(--space-1));
  }

  .current {
    border-color: var(--accent);
  }
</style>
