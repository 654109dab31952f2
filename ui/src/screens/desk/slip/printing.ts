import { print } from '../../../app/printing';
import type { Slip } from '../../../shell/types';

const printed = new WeakSet<Slip>();

/** Coming back to the desk from another screen prints nothing. */
export function printOnce(slip: Slip): void {
  if (printed.has(slip)) return;
  printed.add(slip);
  void print();
}
