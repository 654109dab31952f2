<!-- @component The status of the camera, the scanners and the server. -->
<script lang="ts">
  import { toneIcons, type Tone } from '../design/tone';
  import { devices } from '../state/devices.svelte';
  import { server } from '../state/server.svelte';
  import { settings } from '../state/settings.svelte';
  import { cameraStates, t } from './texts';

  type Light = [tone: Tone, word: string];

  function camera(): Light {
    const state = devices.camera?.state;
    if (!state) return ['neutral', t.off];
    if (state === 'starting') return ['neutral', cameraStates[state]];
    return [state === 'live' ? 'good' : 'warning', cameraStates[state]];
  }

  /** Only serial scanners report a status. One that acts as a keyboard cannot be detected. */
  function scanner(): Light {
    const states = settings.serial_scanners.map(({ path }) => devices.scanners[path]?.state);
    if (states.length === 0) return ['neutral', t.keyboardScanner];
    const allConnected = states.every((state) => state === 'connected');
    return allConnected ? ['good', t.connected] : ['warning', t.missing];
  }

  const lights: [string, Light][] = $derived([
    [t.camera, camera()],
    [t.scanner, scanner()],
    [t.server, server.outage ? ['bad', t.unreachable] : ['good', t.connected]],
  ]);
</script>

<ul class="small" aria-label={t.status}>
  {#each lights as [name, [tone, word]] (name)}
    {@const Icon = toneIcons[tone]}
    <li class="row" data-tone={tone}>
      <Icon color="var(--tone)" />
      <span class="grow">{name}</span>
      <span class="word">{word}</span>
    </li>
  {/each}
</ul>

<style>
  ul {
    display: grid;
    gap: var(--space-2);
    padding: 0 var(--space-2) var(--space-1) var(--space-3);
  }

  .word {
    color: var(--tone);
  }
  @media (width < 60rem) {
    ul {
      display: flex;
      flex-wrap: wrap;
      column-gap: var(--space-5);
    }
  }
</style>
