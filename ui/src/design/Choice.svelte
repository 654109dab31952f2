<!-- @component A row to choose, by its shortcut or with the arrow keys and Enter. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Snippet } from 'svelte';

  import Key from './Key.svelte';

  interface Props {
    title: string;
    text?: string;
    icon?: LucideIcon;
    keys?: string;
    disabled?: boolean;
    onclick: () => void;
    children?: Snippet;
  }

  const { title, text, icon: Icon, keys, disabled, onclick, children }: Props = $props();
</script>

<button
  type="button"
  data-choice={keys || disabled ? undefined : ''}
  aria-keyshortcuts={keys}
  {disabled}
  {onclick}
>
  {#if Icon}<span class="icon"><Icon /></span>{/if}
  <span class="grow">
    <strong>{title}</strong>
    {#if text}<span class="text small muted">{text}</span>{/if}
  </span>
  {@render children?.()}
  {#if keys}<Key {keys} />{:else if !disabled}<ChevronRight color="var(--muted)" />{/if}
</button>

<style>
  button {
    display: flex;
    align-items: center;
    gap: var(--space-3);
    width: calc(100% + 2 * var(--space-2));
    margin-inline: calc(-1 * var(--space-2));
    padding: var(--space-2);
    border-radius: var(--radius-m);
    outline-offset: -2px;
  }

  button:enabled:is(:hover, :focus) {
    background: var(--page);
  }

  button:disabled {
    cursor: default;
  }

  strong {
    font-weight: 550;
  }

  button:disabled .icon {
    background: var(--sunken);
    color: var(--muted);
  }

  .text {
    display: block;
  }

  .icon {
    display: flex;
    padding: 0.625rem;
    border-radius: var(--radius-m);
    background: var(--accent-soft);
    color: var(--accent);
  }
</style>
