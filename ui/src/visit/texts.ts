import { texts } from '../text/language';

/** The texts of the visit's toasts. */
export const t = texts({
  refused: ['Besöket är nekat och loggat.', 'The visit is refused and logged.'],
});
