<!-- @component The dialog that saves the filtered log as CSV. -->
<script lang="ts">
  import FormDialog from '../../design/FormDialog.svelte';
  import Spinner from '../../design/Spinner.svelte';
  import { shell } from '../../shell/commands';
  import type { LogFilter } from '../../shell/types';
  import { toast } from '../../state/toast.svelte';
  import { formatNumber } from '../../supervision/format';
  import { common } from '../../text/common';
  import { language } from '../../text/language';
  import { t } from './texts';

  const { filter, onclose }: { filter: LogFilter; onclose: () => void } = $props();
  let written = $state<number>();

  async function save() {
    written = 0;
    try {
      const wanted = { filter, language: language(), after: null };
      toast.show(common.savedAs(await shell.exportLog(wanted, (rows) => (written = rows))));
    } finally {
      written = undefined;
    }
  }
</script>

<FormDialog
  title={t.exportTitle}
  text={t.exportText}
  action={t.exportAction}
  submit={save}
  {onclose}
>
  {#if written !== undefined}
    <p class="row" role="status"><Spinner /> {t.written(formatNumber(written))}</p>
  {/if}
</FormDialog>
