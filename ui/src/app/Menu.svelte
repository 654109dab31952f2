<!-- @component The list of screens, with the number of items that wait in each. -->
<script lang="ts">
  import Key from '../design/Key.svelte';
  import { ignore } from '../shell/failure';
  import { repeat } from '../state/loading.svelte';
  import { navigation, type Screen } from '../state/navigation.svelte';
  import { t } from './texts';

  const RECOUNT_MS = 30_000;
  const KEYED_SCREENS = 9;

  const { screens, current }: { screens: Screen[]; current?: Screen } = $props();
  const counts = $state<Record<string, number>>({});

  function recount() {
    return Promise.all(screens.map(async ({ id, count }) => (counts[id] = (await count?.()) ?? 0)));
  }

  repeat(() => RECOUNT_MS, recount);
  $effect(() => {
    void navigation.revision;
    // Count in a microtask, so that this effect does not depend on the state that counting reads.
    Promise.resolve().then(recount).catch(ignore);
  });
</script>

<nav aria-label={t.screens}>
  {#each screens as screen, index (screen.id)}
    {@const keys = index < KEYED_SCREENS ? `Control+${index + 1}` : undefined}
    <button
      aria-current={screen === current ? 'page' : undefined}
      aria-keyshortcuts={keys}
      onclick={() => navigation.go(screen.id)}
    >
      <screen.icon />
      <span class="grow">{screen.title()}</span>
      {#if counts[screen.id]}<span class="count">
          {counts[screen.id]}<span class="unseen"> {t.waiting}</span>
        </span>{/if}
      {#if keys}<Key {keys} />{/if}
    </button>
  {/each}
</nav>

<style>
  nav {
    display: grid;
    gap: 0.125rem;
  }

  button {
    position: relative;
    display: flex;
    align-items: center;
    gap: var(--space-3);
    min-height: var(--control);
    padding: 0 var(--space-1) 0 var(--space-3);
    border-radius: var(--radius-m);
    font-weight: 500;
    white-space: nowrap;
  }

  button :global(kbd) {
    margin-left: calc(-1 * var(--space-3));
    border-color: transparent;
    font-weight: 400;
  }

  button:hover {
    background: var(--page);
  }

  button[aria-current] {
    --key: currentcolor;
    background: var(--accent-soft);
    color: var(--accent);
    font-weight: 600;
  }

  .count {
    position: absolute;
    top: 0.125rem;
    left: 1.375rem;
    min-width: 1rem;
    padding-inline: 0.1875rem;
    border-radius: 1rem;
    background: var(--accent);
    color: var(--on-accent);
    font: 600 var(--text-xs) / 1rem var(--font);
    text-align: center;
  }
  @media (width < 60rem) {
    nav {
      grid-template-columns: repeat(auto-fill, minmax(12rem, 1fr));
    }
  }
</style>
