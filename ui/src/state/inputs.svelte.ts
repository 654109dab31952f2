/** Passes whatever is typed or scanned to the most recently mounted component that wants it. */
import { onMount } from 'svelte';

import type { Input } from '../shell/types';

/** Where an input came from. `wedge` is a scanner that acts as a keyboard. */
export type InputSource = 'typed' | 'wedge' | 'camera' | 'serial';
/** Returns true if it has handled the input. */
type InputHandler = (input: Input, source: InputSource) => boolean;

let handlers: InputHandler[] = [];
let fallback: ((input: Input, source: InputSource) => void) | undefined;

/** Offers each input to the handler first, for as long as the component is mounted. */
export function onInput(handler: InputHandler): void {
  onMount(() => {
    handlers = [handler, ...handlers];
    return () => (handlers = handlers.filter((other) => other !== handler));
  });
}

/** Gives the handler each input that no other has handled, while the component is mounted. */
export function onUnhandledInput(handler: typeof fallback): void {
  onMount(() => {
    fallback = handler;
    return () => (fallback = undefined);
  });
}

/** Offers the input to each handler in turn, until one handles it. */
export function dispatchInput(input: Input, source: InputSource): void {
  if (!handlers.some((handler) => handler(input, source))) fallback?.(input, source);
}
