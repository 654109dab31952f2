/** The camera and the serial scanners, as the shell reports them. */
import { shell } from '../shell/commands';
import type { CameraStatus, DeviceEvent, ScannerStatus, Sighting } from '../shell/types';
import { deliver } from './inputs.svelte';
import { server } from './server.svelte';
import { settings } from './settings.svelte';
import { toast } from './toast.svelte';

class Devices {
  /** Undefined while the camera is off. */
  camera = $state.raw<CameraStatus>();
  sighting = $state.raw<Sighting | null>(null);
  scanners = $state<Record<string, ScannerStatus>>({});
  /** Whether a practice visitor holds something up, which only the practice camera sees. */
  practiceShowing = $state(false);
  readonly practiceCamera = $derived(
    server.site?.practice === true && (settings.camera === null || this.practiceShowing),
  );
  /** Keeps a stop from overtaking the start before it. */
  #switching: Promise<unknown> = Promise.resolve();
  #viewers = 0;

  watch(): void {
    this.#switch(() => shell.watchDevices((event) => this.#hear(event)));
  }

  /** Turns the camera on, until the function that it returns is called. */
  useCamera(device: string | null, practice: boolean): () => void {
    this.#viewers += 1;
    this.camera = { state: 'starting' };
    this.#switch(() => shell.startCamera(device, practice));
    return () => {
      this.#viewers -= 1;
      if (this.#viewers > 0) return;
      this.camera = undefined;
      this.sighting = null;
      this.#switch(shell.stopCamera);
    };
  }

  #switch(command: () => Promise<unknown>): void {
    this.#switching = this.#switching.then(command).catch(toast.fail);
  }

  #hear(event: DeviceEvent): void {
    if (event.event === 'scanner') this.scanners[event.path] = event.status;
    else if (event.event === 'scanner_read') deliver(event.input, 'serial');
    else if (this.#viewers === 0) return;
    else if (event.event === 'camera') this.camera = event.status;
    else if (event.event === 'sighting') this.sighting = event.sighting;
    else deliver(event.input, 'camera');
  }
}

export const devices = new Devices();
