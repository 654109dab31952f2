<!-- @component A text field in a `Form`. The server validates the text, including its length. -->
<script lang="ts">
  import { common } from '../text/common';
  import { failureMessage } from '../text/errors';
  import { getForm } from './form.svelte';

  interface Props {
    /** The field's name in the API. */
    name: string;
    label: string;
    value: string;
    hint?: string;
    optional?: boolean;
    lines?: number;
    /** The id of a `datalist`. */
    list?: string;
  }

  let { name, label, value = $bindable(), hint, optional, lines, list }: Props = $props();

  const id = $props.id();
  const form = getForm();
  const error = $derived(form.faultyField === name && form.failure && failureMessage(form.failure));
  const attributes = $derived({
    id,
    name,
    spellcheck: false,
    'aria-required': !optional,
    'aria-invalid': Boolean(error),
    'aria-describedby': error || hint ? `${id}-help` : undefined,
  });

  $effect(() => {
    form.labels[name] = label;
  });
</script>

<div>
  <label class="small" for={id}>
    {label}
    {#if optional}<span class="muted">({common.optional})</span>{/if}
  </label>
  {#if lines}
    <textarea {...attributes} rows={lines} bind:value></textarea>
  {:else}
    <input {...attributes} {list} bind:value />
  {/if}
  {#if error || hint}
    <p id="{id}-help" class={['small', error ? 'error' : 'muted']}>{error || hint}</p>
  {/if}
</div>

<style>
  div {
    display: grid;
    gap: var(--space-1);
  }

  label {
    font-weight: 550;
  }

  span {
    font-weight: 400;
  }

  input,
  textarea {
    width: 100%;
    min-height: var(--control);
    padding: 0.4375rem var(--space-3);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-m);
    outline-offset: -1px;
    background: var(--surface);
    resize: vertical;
  }

  [aria-invalid='true'] {
    border-color: var(--bad);
    box-shadow: 0 0 0 1px var(--bad);
  }

  .error {
    color: var(--bad);
  }
</style>
