<!-- @component Lists, adds and removes serial scanners. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';

  import Badge from '../../design/Badge.svelte';
  import Button from '../../design/Button.svelte';
  import Card from '../../design/Card.svelte';
  import Field from '../../design/Field.svelte';
  import FormDialog from '../../design/FormDialog.svelte';
  import Options from '../../design/Options.svelte';
  import { Failure } from '../../shell/failure';
  import type { Port } from '../../shell/types';
  import { devices } from '../../state/devices.svelte';
  import { changeSettings, settings } from '../../state/settings.svelte';
  import { toast } from '../../state/toast.svelte';
  import { scannerStates, t } from './texts';

  const USUAL_BAUD = 9600;
  const BAUDS = [USUAL_BAUD, 19200, 38400, 57600, 115200];
  const MAX_PATH = 200;

  const { ports }: { ports: Port[] } = $props();

  let adding = $state(false);
  let path = $state('');
  let baud = $state(USUAL_BAUD);

  const without = (gone: string) => settings.serial_scanners.filter((it) => it.path !== gone);

  async function add() {
    path = path.trim();
    if (!path) throw new Failure('field_required', { field: 'path' });
    if (path.length > MAX_PATH) {
      throw new Failure('field_too_long', { field: 'path', limit: MAX_PATH });
    }
    await changeSettings({ serial_scanners: [...without(path), { path, baud }] });
  }

  function remove(gone: string) {
    changeSettings({ serial_scanners: without(gone) }).catch(toast.fail);
  }
</script>

<Card title={t.scanners}>
  {#snippet aside()}
    <Button small kind="quiet" icon={Plus} onclick={() => (adding = true)}>{t.add}</Button>
  {/snippet}
  <ul class="lines">
    {#each settings.serial_scanners as scanner (scanner)}
      {@const status = devices.scanners[scanner.path]}
      <li>
        <div class="grow">
          <p>{scanner.path}</p>
          <p class="small muted">
            {scanner.baud} baud {status?.state === 'failed' ? `· ${status.cause}` : ''}
          </p>
        </div>
        {#if status}
          <Badge tone={status.state === 'connected' ? 'good' : 'warning'}>
            {scannerStates[status.state]}
          </Badge>
        {/if}
        <Button small kind="quiet" onclick={() => remove(scanner.path)}>{t.remove}</Button>
      </li>
    {:else}
      <li class="muted">{t.scannersText}</li>
    {/each}
  </ul>
</Card>

{#if adding}
  <FormDialog title={t.addTitle} action={t.add} submit={add} onclose={() => (adding = false)}>
    {#if ports.length > 0}
      <Options
        legend={t.scanners}
        list
        options={ports.map((port) => [port.path, port.name])}
        bind:value={path}
      />
    {/if}
    <Field name="path" label={t.port} hint={t.portHint} bind:value={path} />
    <Options legend={t.speed} options={BAUDS.map((it) => [it, String(it)])} bind:value={baud} />
  </FormDialog>
{/if}
