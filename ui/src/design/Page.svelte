<!-- @component The frame of a screen: a heading, a body that scrolls, and a bar of actions. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** Stands beside the title. */
    aside?: Snippet;
    /** Stays in view between the title and the body. */
    lead?: Snippet;
    footer?: Snippet;
    busy?: boolean;
    children: Snippet;
  }

  const { title, aside, lead, footer, busy, children }: Props = $props();
</script>

<div class="page" aria-busy={busy}>
  <header class="stack">
    <div class="row heading">
      <h1 class="grow">{title}</h1>
      {@render aside?.()}
    </div>
    {@render lead?.()}
  </header>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
  <div class="body" tabindex="0" role="group" aria-label={title}>
    <div class="stack">{@render children()}</div>
  </div>
  {#if footer}<footer class="row">{@render footer()}</footer>{/if}
</div>

<style>
  .page {
    --side: max(var(--space-5), (100% - 80rem) / 2);
    display: flex;
    flex-direction: column;
    height: 100%;
  }

  header {
    gap: var(--space-2);
    padding: var(--space-3) var(--side) var(--space-2);
  }

  .heading {
    min-height: var(--control);
  }

  .body {
    position: relative;
    flex: 1;
    min-height: 8rem;
    padding: var(--space-1) var(--side) var(--space-3);
    outline-offset: -2px;
    overflow-y: auto;
  }

  footer {
    padding: 0.625rem var(--side);
    border-top: var(--border);
    background: var(--surface);
  }
  @media (width < 60rem) {
    .body {
      flex: none;
      overflow: visible;
    }
  }
</style>
