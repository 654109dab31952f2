<!-- @component Labelled values side by side. Those without a value are left out. -->
<script lang="ts">
  const { facts }: { facts: [label: string, value: string | null | undefined][] } = $props();
</script>

<dl>
  {#each facts.filter(([, value]) => value) as [label, value] (label)}
    <div>
      <dt class="small muted">{label}</dt>
      <dd class="written">{value}</dd>
    </div>
  {/each}
</dl>

<style>
  dl {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-2) var(--space-5);
  }

  div {
    min-width: 0;
  }
</style>
