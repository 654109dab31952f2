/** Polling and fetching that last as long as a component. Use them while it initialises. */
import { untrack } from 'svelte';

import { Failure, ignore } from '../shell/failure';

/** Repeats the task, one run at a time. It pauses while the interval is undefined. */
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

/** A value that is fetched again when the state that `fetch` reads changes. Late answers are dropped. */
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

  /** Fetches the value again, and keeps the old one meanwhile. */
  reload = (): Promise<void> => this.#receive(this.#fetch());

  async #receive(answer: Promise<T>): Promise<void> {
    const requestNumber = ++this.#latest;
    try {
      const value = await answer;
      if (requestNumber !== this.#latest) return;
      this.value = value;
      this.failure = undefined;
    } catch (thrown) {
      if (requestNumber === this.#latest) this.failure = Failure.from(thrown);
    }
  }
}
