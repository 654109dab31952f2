<!-- @component Says what went wrong and what to do, with the other side's own words beneath. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  import type { Failure } from '../shell/commands';
  import { explain } from '../text/errors';
  import Notice from './Notice.svelte';

  interface Props {
    failure: Failure;
    /** What the failure is about, such as a field's label. */
    subject?: string;
    actions?: Snippet;
    children?: Snippet;
  }

  const { failure, subject, actions, children }: Props = $props();
</script>

<Notice tone="bad" {actions}>
  <p>
    {#if subject}<strong>{subject}:</strong>{/if}
    {explain(failure)}
  </p>
  {#if failure.facts.detail}<p class="small muted" lang="en">{failure.facts.detail}</p>{/if}
  {@render children?.()}
</Notice>
