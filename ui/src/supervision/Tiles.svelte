<!-- @component A few figures, large enough to take in at a glance. -->
<script lang="ts">
  const { tiles }: { tiles: [label: string, value: string][] } = $props();
</script>

<dl>
  {#each tiles as [label, value] (label)}
    <div>
      <dt class="small muted">{label}</dt>
      <dd class="digits">{value}</dd>
    </div>
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(7rem, 1fr));
    gap: var(--space-3);
  }

  div {
    padding: var(--space-2) var(--space-4);
    border: var(--border);
    border-radius: var(--radius-l);
    background: var(--surface);
  }

  dd {
    font-size: var(--text-xl);
    font-weight: 600;
    line-height: 1.25;
  }
</style>
