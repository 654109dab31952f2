<!-- @component The buttons that choose the visit's errand. -->
<script lang="ts">
  import Key from '../../design/Key.svelte';
  import { errands } from '../../text/terms';
  import { desk } from '../../visit/desk';
  import { errandKeys, ERRANDS } from './errand-keys';
  import { t } from './texts';
</script>

<div role="group" aria-label={t.errand}>
  {#each ERRANDS as errand (errand)}
    <button
      aria-pressed={errand === desk.errand}
      aria-keyshortcuts={errandKeys(errand)}
      onclick={() => errand !== desk.errand && desk.chooseErrand(errand)}
    >
      {errands[errand]}
      <Key keys={errandKeys(errand)} />
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    padding: 0.1875rem;
    border-radius: 0.625rem;
    background: var(--sunken);
  }

  button {
    display: flex;
    flex: 1 0 auto;
    align-items: center;
    justify-content: center;
    gap: 0.125rem;
    min-height: 1.875rem;
    padding-inline: var(--space-2);
    border: 1px solid transparent;
    border-radius: var(--radius-m);
    font-weight: 500;
  }

  button :global(kbd) {
    border-color: transparent;
    font-weight: 400;
  }

  button:hover {
    color: var(--accent);
  }

  [aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--surface);
    color: var(--accent);
  }
</style>
