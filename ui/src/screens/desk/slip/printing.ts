import type { Slip } from '../../../shell/types';
import { print } from '../../../state/printing';

const printed = new WeakSet<Slip>();

/** Prints a slip only once, even if the operator leaves the screen and comes back. */
export function printOnce(slip: Slip): void {
  if (printed.has(slip)) return;
  printed.add(slip);
  void print();
}
