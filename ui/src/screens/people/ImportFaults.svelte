<!-- @component The faults that stop a file from being imported. -->
<script lang="ts">
  import Card from '../../design/Card.svelte';
  import Notice from '../../design/Notice.svelte';
  import type { ImportFaults } from '../../shell/types';
  import { causes } from './causes';
  import { t } from './texts';

  const { faults }: { faults: ImportFaults } = $props();
</script>

<Notice tone="bad"><p>{t.refused(faults.count)}</p></Notice>
<Card>
  <ul class="lines">
    {#each faults.listed as { row, value, cause }, index (index)}
      <li>
        <span class="place muted">{row ? t.row(row) : t.wholeFile}</span>
        <p class="grow">
          {#if value}<strong class="written">{value}</strong> ·{/if}
          {causes[cause]}
        </p>
      </li>
    {/each}
    {#if faults.count > faults.listed.length}
      <li class="muted">{t.andMore(faults.count - faults.listed.length)}</li>
    {/if}
  </ul>
</Card>

<style>
  .place {
    flex: none;
    width: 6em;
  }
</style>
