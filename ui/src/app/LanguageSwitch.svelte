<script lang="ts">
  import type { Language } from '../shell/types';
  import { language } from '../text/language';
  import { changeSettings } from './settings.svelte';
  import { t } from './texts';
  import { toast } from './toast.svelte';

  const LANGUAGES: [Language, string][] = [
    ['sv', 'Svenska'],
    ['en', 'English'],
  ];
</script>

<div role="group" aria-label={t.language}>
  {#each LANGUAGES as [code, name] (code)}
    <button
      lang={code}
      title={name}
      aria-pressed={language() === code}
      onclick={() => changeSettings({ language: code }).catch(toast.fail)}
    >
      {code.toUpperCase()}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
    padding: 0.125rem;
    border-radius: var(--radius-m);
    background: var(--sunken);
  }

  button {
    padding: var(--space-1) var(--space-2);
    border: 1px solid transparent;
    border-radius: 0.375rem;
    color: var(--muted);
    font-size: var(--text-s);
    font-weight: 600;
  }

  [aria-pressed='true'] {
    border-color: var(--line-strong);
    background: var(--surface);
    color: var(--text);
  }
</style>
