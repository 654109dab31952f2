import type { Call, Output, Route, RouteArguments } from '../shell/api';
import { ignore } from '../shell/failure';

/** Thrown inside a task to end it with no result and no failure. */
export class Cancelled extends Error {}

/** Runs tasks one at a time in the order they were added, and drops answers that come too late. */
export class RequestQueue {
  readonly #call: Call;
  #unfinished = $state(0);
  #lastTask: Promise<unknown> = Promise.resolve();
  #cancelCount = 0;
  /** Goes up with each new task and each cancellation. */
  #revision = 0;

  constructor(call: Call) {
    this.#call = call;
  }

  /** Whether a task is running or waiting. */
  get busy(): boolean {
    return this.#unfinished > 0;
  }

  /** Runs the task after all earlier ones. If it is cancelled, the promise still resolves. */
  add(task: () => Promise<unknown>): Promise<void> {
    const done = this.#runAfter(this.#lastTask, task);
    this.#lastTask = done.catch(ignore);
    return done;
  }

  /** Calls a route from a task. Throws `Cancelled` if `cancelAll` is called before the answer. */
  async request<R extends Route>(route: R, ...parameters: RouteArguments<R>): Promise<Output<R>> {
    const cancelCount = this.#cancelCount;
    const answer = this.#call(route, ...parameters);
    // A late failure is dropped too, since trying it again would bring the visitor back.
    await answer.catch(ignore);
    if (cancelCount !== this.#cancelCount) throw new Cancelled();
    return answer;
  }

  /**
   * Calls a route without making tasks wait. Gives nothing if the queue is busy, or if a task is
   * added or cancelled before the answer, since the answer may then be out of date.
   */
  async requestIfIdle<R extends Route>(
    route: R,
    ...parameters: RouteArguments<R>
  ): Promise<Output<R> | undefined> {
    if (this.busy) return undefined;
    const revision = this.#revision;
    const answer = await this.#call(route, ...parameters);
    return revision === this.#revision ? answer : undefined;
  }

  /** Drops the waiting tasks, and the answer to the running one. Later tasks still wait for it. */
  cancelAll(): void {
    this.#cancelCount += 1;
    this.#revision += 1;
  }

  async #runAfter(earlier: Promise<unknown>, task: () => Promise<unknown>): Promise<void> {
    const cancelCount = this.#cancelCount;
    this.#unfinished += 1;
    this.#revision += 1;
    try {
      await earlier;
      if (cancelCount === this.#cancelCount) await task();
    } catch (thrown) {
      if (!(thrown instanceof Cancelled)) throw thrown;
    } finally {
      this.#unfinished -= 1;
    }
  }
}
