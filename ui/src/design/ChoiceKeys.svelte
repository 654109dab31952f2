<!-- @component Shows the keys that move through a list of choices. -->
<script lang="ts">
  import { common } from '../text/common';
  import Key from './Key.svelte';
</script>

<span class="row small muted" aria-hidden="true">
  <Key keys="↑ ↓" /><Key keys="Enter" />{common.chooseKeys}
</span>

<style>
  span {
    gap: var(--space-1);
  }
</style>
