<!-- @component A card that shows a form, and then what the form saved. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  import Button from '../../../design/Button.svelte';
  import Card from '../../../design/Card.svelte';
  import Form from '../../../design/Form.svelte';
  import { focusScanBox } from '../../../keyboard/keyboard';
  import type { Need, Step } from '../../../shell/types';
  import { common } from '../../../text/common';
  import { desk } from '../../../visit/desk';

  interface Props {
    title: string;
    action: string;
    /** The needs that the form meets. */
    meets: Need[];
    step: Step;
    saved: Snippet;
    children: Snippet;
  }

  const { title, action, meets, step, saved, children }: Props = $props();

  let changing = $state(false);
  const missing = $derived(desk.visit?.missing ?? []);
  const isOpen = $derived(changing || missing.some((need) => meets.includes(need)));
  const current = $derived(changing || meets.some((need) => need === missing[0]));

  async function submit() {
    await desk.submitStep(step);
    changing = false;
    focusScanBox();
  }

  function focusWhenCurrent(place: HTMLElement) {
    if (current) place.querySelector('input')?.focus();
  }
</script>

<Card {title} {current}>
  {#snippet aside()}
    {#if !isOpen}
      <Button kind="quiet" small onclick={() => (changing = true)}>{common.change}</Button>
    {/if}
  {/snippet}
  {#if isOpen}
    <div {@attach focusWhenCurrent}>
      <Form {submit}>
        {@render children()}
        <div>
          <Button type="submit" small keys={current ? 'Enter' : undefined}>{action}</Button>
        </div>
      </Form>
    </div>
  {:else}
    {@render saved()}
  {/if}
</Card>
