<!-- @component Shows the current toast. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';

  import Button from '../design/Button.svelte';
  import Notice from '../design/Notice.svelte';
  import Problem from '../design/Problem.svelte';
  import { toast } from '../state/toast.svelte';
  import { common } from '../text/common';
</script>

{#snippet actions()}
  <Button kind="quiet" small icon={X} aria-label={common.close} onclick={toast.dismiss} />
{/snippet}

<div aria-live="polite">
  {#if typeof toast.content === 'string'}
    <Notice tone="good" {actions}>{toast.content}</Notice>
  {:else if toast.content}
    <Problem failure={toast.content} subject={toast.subject} {actions} />
  {/if}
</div>

<style>
  div {
    position: fixed;
    right: var(--space-5);
    bottom: 4.5rem;
    max-width: min(36rem, 90vw);
    border-radius: var(--radius-l);
    box-shadow: var(--shadow);
  }
</style>
