import type { Errand } from '../../shell/types';
import { errands } from '../../text/terms';

/** Every errand, in the order of their shortcuts. */
export const ERRANDS = Object.keys(errands) as Errand[];

/** The errand's shortcut, such as `Alt+1`. */
export function errandKeys(errand: Errand): string {
  return `Alt+${ERRANDS.indexOf(errand) + 1}`;
}
