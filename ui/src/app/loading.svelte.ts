/** Fetching for as long as a component lives. Call these while the component starts. */
import { untrack } from 'svelte';

import { Failure } from '../shell/commands';
import { ignore } from './server.svelte';

/** Runs the task again and again, never two at once. No interval pauses it. */
export function repeat(interval: () => number | undefined, task: () => Promise<unknown>): void {
  const milliseconds = $derived(interval());
  $effect(() => {
    if (milliseconds === undefined) return;
    let stopped = false;
    const tick = async () => {
      await task().catch(ignore);
      if (!stopped) timer = setTimeout(tick, milliseconds);
    };
    let timer = setTimeout(tick, milliseconds);
    return () => {
      stopped = true;
      clearTimeout(timer);
    };
  });
}

/** An answer that is fetched anew when the state that `fetch` reads changes. The latest wins. */
export class Resource<T> {
  value = $state.raw<T>();
  failure = $state.raw<Failure>();
  #fetch: () => Promise<T>;
  #latest = 0;

  constructor(fetch: () => Promise<T>) {
    this.#fetch = fetch;
    $effect(() => {
      this.value = this.failure = undefined;
      const answer = fetch();
      untrack(() => void this.#receive(answer));
    });
  }

  reload = (): Promise<void> => this.#receive(this.#fetch());

  async #receive(answer: Promise<T>): Promise<void> {
    const turn = ++this.#latest;
    try {
      const value = await answer;
      if (turn !== this.#latest) return;
      this.value = value;
      this.failure = undefined;
    } catch (thrown) {
      if (turn === this.#latest) this.failure = Failure.from(thrown);
    }
  }
}
