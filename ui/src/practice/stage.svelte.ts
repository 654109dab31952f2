/** In practice mode: who stands at the desk, and what they hold up. */
import { devices } from '../app/devices.svelte';
import { call } from '../app/server.svelte';
import { shell } from '../shell/commands';
import type { HeldUp, Outages } from '../shell/types';

class Stage {
  visitorId = $state<string>();
  outages = $state.raw<Outages>();
  /** The digital ID that is open on the phone. */
  cardId = $state<string>();

  async showCard(visitor_id: string, expired: boolean): Promise<void> {
    const card = await call('OpenPracticeCard', { visitor_id, expired });
    await this.holdUp({ thing: 'phone', text: card.qr_text });
    this.cardId = card.id;
  }

  /** The card's code changes every second. */
  async refreshCard(): Promise<void> {
    if (!this.cardId) return;
    const card = await call('GetPracticeCard', this.cardId);
    if (card.id === this.cardId) await shell.holdUp({ thing: 'phone', text: card.qr_text });
  }

  async holdUp(thing: HeldUp | null): Promise<void> {
    this.cardId = undefined;
    await shell.holdUp(thing);
    devices.practiceShowing = thing !== null;
  }
}

export const stage = new Stage();
