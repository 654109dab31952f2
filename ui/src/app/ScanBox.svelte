<!-- @component The one input box. `keyboard.ts` sends keys to it and reads it. -->
<script lang="ts">
  import ScanLine from '@lucide/svelte/icons/scan-line';

  import Key from '../design/Key.svelte';
  import { SCAN_BOX_ID } from '../keyboard/keyboard';
  import { t } from './texts';
</script>

<div class="place" role="search">
  <label>
    <ScanLine />
    <input
      id={SCAN_BOX_ID}
      aria-label={t.scanBox}
      placeholder={t.scanBox}
      autocomplete="off"
      spellcheck="false"
    />
    <span><Key keys="Enter" /></span>
  </label>
</div>

<style>
  .place {
    flex: 1 1 16rem;
  }

  label {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    max-width: 34rem;
    padding-inline: var(--space-3);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-m);
    background: var(--page);
    color: var(--muted);
  }

  label:focus-within {
    border-color: var(--accent);
    box-shadow: 0 0 0 1px var(--accent);
    color: var(--accent);
  }

  input {
    flex: 1;
    min-width: 0;
    height: 2.25rem;
    padding: 0;
    border: 0;
    outline: none;
    background: none;
    color: var(--text);
    text-overflow: ellipsis;
  }

  input:placeholder-shown + span {
    display: none;
  }
</style>
