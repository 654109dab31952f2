<!-- @component The site's logo and the product's name. -->
<script lang="ts">
  import icon from '../../../assets/icons/icon.svg';
  import { server } from '../state/server.svelte';

  const { caption }: { caption?: string } = $props();
</script>

<div class="brand">
  <img src={server.site?.logo ?? icon} alt="" />
  <div class="grow">
    <strong>Infodesk</strong>
    <p class="small muted">{caption}</p>
  </div>
</div>

<style>
  .brand {
    display: flex;
    align-items: center;
    gap: 0.625rem;
    line-height: 1.2;
  }

  img {
    width: 2.125rem;
    height: 2.125rem;
    object-fit: contain;
  }
</style>
