<!-- @component Switches between a few views, at once. -->
<script lang="ts" generics="T">
  import type { HTMLButtonAttributes } from 'svelte/elements';

  interface Props {
    label: string;
    tabs: [value: T, label: string, attributes?: HTMLButtonAttributes][];
    value: T;
  }

  let { label, tabs, value = $bindable() }: Props = $props();
</script>

<div role="group" aria-label={label}>
  {#each tabs as [tab, text, attributes] (tab)}
    <button
      {...attributes}
      aria-pressed={tab === value}
      onclick={() => tab === value || (value = tab)}
    >
      {text}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
    padding: 0.1875rem;
    border-radius: var(--radius-m);
    background: var(--sunken);
  }

  button {
    padding: var(--space-1) var(--space-3);
    border: 1px solid transparent;
    border-radius: var(--radius-s);
    color: var(--muted);
    font-size: var(--text-s);
    font-weight: 550;
  }

  [aria-pressed='true'] {
    border-color: var(--line-strong);
    background: var(--surface);
    color: var(--text);
  }
</style>
