/** Which screen is shown. */
import type { LucideIcon } from '@lucide/svelte';
import type { Component } from 'svelte';

import type { Duty } from '../shell/types';

/** The default export of `screens/<name>/screen.ts`, which is all it takes to add a screen. */
export interface Screen {
  id: string;
  /** A lower number comes earlier in the menu. */
  order: number;
  title: () => string;
  icon: LucideIcon;
  /** Hides the screen from operators without this duty. */
  duty?: Duty;
  component: Component;
  /** Fetches the number of waiting items that the menu shows. */
  count?: () => Promise<number>;
}

class Navigation {
  screenId = $state<string>();
  /** What the screen is about, such as an account's id. */
  subject = $state<string>();
  /** Goes up when the menu should fetch its counts again. */
  revision = $state(0);

  /** Shows a screen, or the first one if none is named. */
  go(screenId?: string, subject?: string): void {
    this.screenId = screenId;
    this.subject = subject;
  }

  /** Makes the menu fetch its counts again. */
  recount(): void {
    this.revision += 1;
  }
}

/** The current screen, and what it shows. */
export const navigation = new Navigation();
