<!-- @component Says what went wrong and what to do next, with any detail on a line beneath. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  import type { Failure } from '../shell/failure';
  import { failureMessage } from '../text/errors';
  import Notice from './Notice.svelte';

  interface Props {
    failure: Failure;
    /** What the failure is about, such as a field's label. */
    subject?: string;
    actions?: Snippet;
  }

  const { failure, subject, actions }: Props = $props();

  /** For these codes, the English detail only repeats the translated sentence. */
  const TYPOS = /^(number|date|country|code|mrz)_/;
  const detail = $derived(!TYPOS.test(failure.code) && failure.facts.detail);
</script>

<Notice tone="bad" {actions}>
  <p>
    {#if subject}<strong>{subject}:</strong>{/if}
    {failureMessage(failure)}
  </p>
  {#if detail}<p class="small muted" lang="en">{detail}</p>{/if}
</Notice>
