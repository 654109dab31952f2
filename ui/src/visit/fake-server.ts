import { expect } from 'vitest';

import type { Call, Output, Route } from '../shell/api';
import { Failure, type FailureCode } from '../shell/failure';

/** A request that waits until the test answers it. */
export interface PendingRequest<R extends Route> {
  route: R;
  parameters: unknown[];
  answer(output: Output<R>): void;
  fail(code: FailureCode, facts?: Failure['facts']): void;
}

/** A backend for tests. The test decides when each request is answered, and how. */
export class FakeServer {
  readonly #requests: PendingRequest<Route>[] = [];
  #taken = 0;
  #onRequest?: () => void;

  /** The routes that have been called, in order. */
  get routes(): Route[] {
    return this.#requests.map(({ route }) => route);
  }

  /** Stands in for the real `call`. */
  readonly call: Call = (route, ...parameters) =>
    new Promise((resolve, reject) => {
      const fail = (code: FailureCode, facts = {}) => reject(new Failure(code, facts));
      this.#requests.push({ route, parameters, answer: resolve, fail });
      this.#onRequest?.();
    });

  /** Waits for the next request, which must be for this route. */
  async next<R extends Route>(route: R): Promise<PendingRequest<R>> {
    if (this.#taken === this.#requests.length) {
      await new Promise<void>((resolve) => (this.#onRequest = resolve));
    }
    const request = this.#requests[this.#taken++];
    expect(request?.route).toBe(route);
    return request as PendingRequest<R>;
  }

  /** Waits for the next request, and answers it. */
  async answer<R extends Route>(route: R, output: Output<R>): Promise<void> {
    (await this.next(route)).answer(output);
  }

  /** Waits for the next request, and fails it. */
  async fail(route: Route, code: FailureCode, facts?: Failure['facts']): Promise<void> {
    (await this.next(route)).fail(code, facts);
  }
}
