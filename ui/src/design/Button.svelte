<!-- @component A button with an optional icon and shortcut. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';

  import Key from './Key.svelte';

  interface Props extends HTMLButtonAttributes {
    /** A screen has one primary button. */
    kind?: 'primary' | 'plain' | 'quiet' | 'danger';
    small?: boolean;
    icon?: LucideIcon;
    /** The shortcut, such as `Enter`, `F2` or `Alt+P`. */
    keys?: string;
  }

  const { kind = 'plain', small, icon: Icon, keys, children, ...rest }: Props = $props();
</script>

<button type="button" class={[kind, { small }]} aria-keyshortcuts={keys} {...rest}>
  {#if Icon}<Icon />{/if}
  {#if children}<span>{@render children()}</span>{/if}
  {#if keys}<Key {keys} />{/if}
</button>

<style>
  button {
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: var(--space-2);
    max-width: 100%;
    min-height: var(--control);
    padding: 0 var(--space-3);
    border: 1px solid transparent;
    border-radius: var(--radius-m);
    font-weight: 500;
  }

  .small {
    min-height: 1.875rem;
    padding: 0 var(--space-2);
  }

  .plain {
    border-color: color-mix(in srgb, var(--line-strong) 55%, transparent);
    background: var(--surface);
    color: var(--text);
  }

  .quiet {
    color: var(--accent);
  }

  .plain:hover,
  .quiet:hover {
    background: var(--sunken);
  }

  .primary,
  .danger {
    --key: currentcolor;
    padding-left: var(--space-4);
    background: var(--accent);
    color: var(--on-accent);
    font-weight: 600;
  }

  .primary:hover {
    background: var(--accent-hover);
  }

  .danger {
    background: var(--bad);
  }

  button:disabled {
    border-color: transparent;
    background: var(--sunken);
    color: var(--muted);
    cursor: default;
  }
</style>
