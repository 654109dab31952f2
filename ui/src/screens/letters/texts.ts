import { texts } from '../../text/language';

/** The texts of the Letters screen. */
export const t = texts({
  title: ['Brev', 'Letters'],
  heading: ['Brev på väg', 'Letters on their way'],
  empty: ['Inga brev är på väg', 'No letters are on their way'],
  emptyText: [
    'Ett brev står här tills nyckeln är inlöst. Skicka ett från disken: sök fram kontot och tryck F4.',
    'A letter stays here until its key is redeemed. To send one, find the account at the desk and press F4.',
  ],
  sent: ['Skickat', 'Sent'],
  returned: ['Kom i retur', 'Came back'],
  returnedTitle: ['Kom brevet i retur?', 'Did the letter come back?'],
  returnedText: [
    (id: string) => `Nyckeln i brev ${id} slutar gälla.`,
    (id: string) => `The key in letter ${id} stops working.`,
  ],
  returnedAction: ['Återkalla nyckeln', 'Cancel the key'],
  cancelled: ['Brevets nyckel är återkallad.', 'The letter’s key is cancelled.'],
});
