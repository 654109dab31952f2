<!-- @component Keeps what was typed when `submit` fails, and shows why in a focused summary. -->
<script lang="ts">
  import { tick, type Snippet } from 'svelte';

  import { Failure } from '../shell/failure';
  import { FormState, setForm } from './form.svelte';
  import Problem from './Problem.svelte';

  const { submit, children }: { submit: () => Promise<unknown>; children: Snippet } = $props();

  const form = setForm(new FormState());
  let summary = $state<HTMLElement>();

  async function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    if (form.busy) return;
    form.busy = true;
    try {
      await submit();
      form.failure = undefined;
    } catch (thrown) {
      form.failure = Failure.from(thrown);
      await tick();
      summary?.focus();
    } finally {
      form.busy = false;
    }
  }
</script>

<form class="stack" novalidate autocomplete="off" aria-busy={form.busy} {onsubmit}>
  {#if form.failure}
    <div tabindex="-1" bind:this={summary}>
      <Problem failure={form.failure} subject={form.faultyField && form.labels[form.faultyField]} />
    </div>
  {/if}
  {@render children()}
</form>

<style>
  div {
    border-radius: var(--radius-l);
    outline-color: var(--bad);
  }
</style>
