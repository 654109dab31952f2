/** Which screen is shown. */
import type { LucideIcon } from '@lucide/svelte';
import type { Component } from 'svelte';

import type { Duty } from '../shell/types';

/** The default export of `screens/<name>/screen.ts`, which is all it takes to add a screen. */
export interface Screen {
  id: string;
  /** Lower comes first. */
  order: number;
  title: () => string;
  icon: LucideIcon;
  /** Hides the screen from operators without this duty. */
  duty?: Duty;
  component: Component;
  /** How many things wait there. It is asked now and then. */
  count?: () => Promise<number>;
}

class Navigation {
  screenId = $state<string>();
  /** What the screen is about, such as an account's id. */
  subject = $state<string>();
  /** Changes when the screens' counts may have. */
  revision = $state(0);

  go(screenId?: string, subject?: string): void {
    this.screenId = screenId;
    this.subject = subject;
  }

  recount(): void {
    this.revision += 1;
  }
}

export const navigation = new Navigation();
