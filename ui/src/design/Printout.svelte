<!-- @component What goes on paper when the window is printed. It is not seen on screen. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { children }: { children: Snippet } = $props();

  function moveToBody(element: HTMLElement) {
    document.body.append(element);
    return () => element.remove();
  }
</script>

<div hidden><div class="printout" {@attach moveToBody}>{@render children()}</div></div>

<style>
  @media screen {
    .printout {
      display: none;
    }
  }
</style>
