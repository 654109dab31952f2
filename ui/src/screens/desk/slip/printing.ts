import type { Slip } from '../../../shell/types';

const printed = new WeakSet<Slip>();

export async function print(): Promise<void> {
  // The printout is hidden on screen, so nothing else has made sure of its fonts.
  await new Promise(requestAnimationFrame);
  await document.fonts.ready;
  window.print();
}

/** Coming back to the desk from another screen prints nothing. */
export function printOnce(slip: Slip): void {
  if (printed.has(slip)) return;
  printed.add(slip);
  void print();
}
