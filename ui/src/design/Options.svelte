<!-- @component Radio buttons. They replace `select`, whose value a scanner's keys would change. -->
<script lang="ts" generics="T">
  interface Props {
    legend: string;
    options: [value: T, label: string][];
    value: T | undefined;
    /** Stacks the options, for long labels. */
    list?: boolean;
  }

  let { legend, options, value = $bindable(), list }: Props = $props();
  const name = $props.id();
</script>

<fieldset>
  <legend class="small">{legend}</legend>
  <div class={['row', { list }]}>
    {#each options as [option, label] (option)}
      <label>
        <input type="radio" {name} checked={option === value} onchange={() => (value = option)} />
        {label}
      </label>
    {/each}
  </div>
</fieldset>

<style>
  legend {
    margin-bottom: var(--space-1);
    font-weight: 550;
  }

  div {
    gap: 0.375rem;
  }

  .list {
    flex-direction: column;
    align-items: stretch;
  }

  label {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    min-height: 2.125rem;
    padding: 0 var(--space-3) 0 0.625rem;
    border: var(--border);
    border-radius: var(--radius-m);
    cursor: pointer;
  }

  label:has(:checked) {
    border-color: var(--accent);
    background: var(--accent-soft);
  }

  input {
    flex: none;
    width: 1rem;
    height: 1rem;
    border: 1.5px solid var(--line-strong);
    border-radius: 50%;
    background: var(--surface);
    appearance: none;
  }

  input:checked {
    border: 0.3125rem solid var(--accent);
  }
</style>
