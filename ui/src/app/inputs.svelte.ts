/** Whatever is typed or scanned goes to the innermost part of the screen that wants it. */
import { onMount } from 'svelte';

import type { Input } from '../shell/types';

export type Source = 'typed' | 'wedge' | 'camera' | 'serial';
/** Answers whether it took the input. */
type Taker = (input: Input, source: Source) => boolean;

let takers: Taker[] = [];
let lastResort: ((input: Input, source: Source) => void) | undefined;

/** Gives the component first pick for as long as it is shown. */
export function takeInputs(taker: Taker): void {
  onMount(() => {
    takers = [taker, ...takers];
    return () => (takers = takers.filter((other) => other !== taker));
  });
}

/** Gives the component what no other takes. */
export function takeRemainingInputs(taker: typeof lastResort): void {
  onMount(() => {
    lastResort = taker;
    return () => (lastResort = undefined);
  });
}

export function deliver(input: Input, source: Source): void {
  if (!takers.some((taker) => taker(input, source))) lastResort?.(input, source);
}
