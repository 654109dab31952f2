<!-- @component An affiliate's last day, and who approved it (A1). -->
<script lang="ts">
  import Field from '../design/Field.svelte';
  import type { Term } from '../shell/types';
  import { common } from '../text/common';
  import { t } from './texts';

  let { term = $bindable() }: { term: Term } = $props();
</script>

<Field name="ends_on" label={t.lastDay} hint={common.dateHint} bind:value={term.ends_on} />
<Field name="approved_by" label={t.approvedBy} hint={t.approver} bind:value={term.approved_by} />
<Field name="reference" label={t.reference} hint={t.referenceHint} bind:value={term.reference} />
