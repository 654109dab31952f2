/** This machine's settings. */
import { shell } from '../shell/commands';
import type { Lockdown, Settings } from '../shell/types';

export const settings = $state<Settings>({
  server: null,
  language: null,
  theme: 'system',
  zoom_percent: null,
  camera: null,
  serial_scanners: [],
});

export const lockdown = $state<Lockdown>({ kiosk: false, lock_after_seconds: null });

export async function loadSettings(): Promise<void> {
  const [saved, managed] = await Promise.all([shell.getSettings(), shell.getLockdown()]);
  Object.assign(settings, saved);
  Object.assign(lockdown, managed);
}

/** The change holds for now even if it cannot be saved. */
export async function changeSettings(change: Partial<Settings>): Promise<void> {
  Object.assign(settings, change);
  await shell.saveSettings($state.snapshot(settings));
}
