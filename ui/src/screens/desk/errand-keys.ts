import type { Errand } from '../../shell/types';
import { errands } from '../../text/terms';

export const ERRANDS = Object.keys(errands) as Errand[];

export function errandKeys(errand: Errand): string {
  return `Alt+${ERRANDS.indexOf(errand) + 1}`;
}
