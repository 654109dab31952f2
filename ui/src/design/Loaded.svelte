<!-- @component Shows a resource once it is there, and meanwhile the wait or the failure. -->
<script lang="ts" generics="T">
  import type { Snippet } from 'svelte';

  import type { Resource } from '../state/loading.svelte';
  import { common } from '../text/common';
  import Button from './Button.svelte';
  import Problem from './Problem.svelte';
  import Spinner from './Spinner.svelte';

  const { resource, children }: { resource: Resource<T>; children: Snippet<[T]> } = $props();
</script>

{#if resource.failure}
  <Problem failure={resource.failure}>
    {#snippet actions()}
      <Button small onclick={resource.reload}>{common.tryAgain}</Button>
    {/snippet}
  </Problem>
{/if}
{#if resource.value !== undefined}
  {@render children(resource.value)}
{:else if !resource.failure}
  <p class="row muted" role="status" aria-busy="true"><Spinner /> {common.loading}</p>
{/if}

<style>
  p {
    justify-content: center;
    padding: var(--space-5);
  }
</style>
