<!-- @component Fetches a period's report, to preview and print. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import Printer from '@lucide/svelte/icons/printer';
  import { onMount } from 'svelte';

  import Button from '../../design/Button.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import Page from '../../design/Page.svelte';
  import Printout from '../../design/Printout.svelte';
  import type { Period } from '../../shell/types';
  import { Resource } from '../../state/loading.svelte';
  import { print } from '../../state/printing';
  import { call } from '../../state/server.svelte';
  import { common } from '../../text/common';
  import ReportSheet from './ReportSheet.svelte';
  import { t } from './texts';

  const { period, onclose }: { period: Period; onclose: () => void } = $props();
  const report = new Resource(() => call('MakeReport', period));

  // Slips are printed without margins, and a page rule cannot be tied to an element.
  onMount(() => {
    const sheet = [...document.styleSheets].at(-1);
    const rule = sheet?.insertRule('@page { margin: 15mm }', sheet.cssRules.length);
    return () => rule !== undefined && sheet?.deleteRule(rule);
  });
</script>

<Page title={t.report}>
  {#snippet aside()}
    <Button icon={ArrowLeft} keys="Escape" onclick={onclose}>{common.back}</Button>
    <Button kind="primary" icon={Printer} keys="Control+P" disabled={!report.value} onclick={print}>
      {t.print}
    </Button>
  {/snippet}
  <Loaded resource={report}>
    {#snippet children(made)}
      <ReportSheet report={made} />
      <Printout><ReportSheet report={made} /></Printout>
    {/snippet}
  </Loaded>
</Page>
