/** This machine's settings. */
import { shell } from '../shell/commands';
import type { Settings } from '../shell/types';

export const settings = $state<Settings>({
  server: null,
  language: null,
  theme: 'system',
  camera: null,
  serial_scanners: [],
});

export async function loadSettings(): Promise<void> {
  Object.assign(settings, await shell.getSettings());
}

/** The change holds for now even if it cannot be saved. */
export async function changeSettings(change: Partial<Settings>): Promise<void> {
  Object.assign(settings, change);
  await shell.saveSettings($state.snapshot(settings));
}
