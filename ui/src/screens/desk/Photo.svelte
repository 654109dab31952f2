<!-- @component The photo on record for the visit's account, if there is one. -->
<script lang="ts">
  import { Resource } from '../../state/loading.svelte';
  import { call } from '../../state/server.svelte';
  import { t } from './texts';

  const { visitId }: { visitId: string } = $props();

  // Derived, so that a visit that is merely polled does not fetch the photo again.
  const id = $derived(visitId);
  const photo = new Resource(() => call('GetVisitPhoto', id));
</script>

{#if photo.value?.image}<img src={photo.value.image} alt={t.photo} />{/if}

<style>
  img {
    height: 7rem;
    margin-right: var(--space-2);
    border-radius: var(--radius-m);
  }
</style>
