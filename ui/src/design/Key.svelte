<!-- @component Shows a shortcut, spelt as in `aria-keyshortcuts`. -->
<script lang="ts">
  import { common } from '../text/common';

  const { keys }: { keys: string } = $props();

  const names: Record<string, string> = $derived({
    Control: 'Ctrl',
    Escape: 'Esc',
    Space: common.space,
    PageUp: 'PgUp',
    PageDown: 'PgDn',
  });
  const parts = $derived(keys.split('+').map((key) => names[key] ?? key));
</script>

<kbd aria-hidden="true">{parts.join(' ')}</kbd>

<style>
  kbd {
    flex: none;
    padding: 0 0.3125rem;
    border: 1px solid color-mix(in srgb, currentcolor 32%, transparent);
    border-radius: var(--radius-s);
    color: var(--key, var(--muted));
    font: 500 var(--text-xs) / 1.5 var(--font);
    white-space: nowrap;
  }
</style>
