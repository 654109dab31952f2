import { texts } from './language';

/** Texts that many screens use. */
export const common = texts({
  cancel: ['Avbryt', 'Cancel'],
  close: ['Stäng', 'Close'],
  save: ['Spara', 'Save'],
  tryAgain: ['Försök igen', 'Try again'],
  loading: ['Hämtar …', 'Loading…'],
  optional: ['valfritt', 'optional'],
  space: ['Mellanslag', 'Space'],
  chooseKeys: ['välj', 'choose'],
  name: ['Namn', 'Name'],
  /** In place of a name that is withheld. */
  colleague: ['en kollega', 'a colleague'],
  number: ['Personnummer', 'Identity number'],
  birthDate: ['Födelsedatum', 'Birth date'],
  nationality: ['Medborgarskap', 'Nationality'],
  documentNumber: ['Handlingens nummer', 'Document number'],
  account: ['Konto', 'Account'],
  reason: ['Skäl', 'Reason'],
  note: ['Anteckning', 'Note'],
  address: ['Adress', 'Address'],
  trackingNumber: ['Försändelse-id', 'Tracking number'],
  validUntil: ['Gäller till', 'Valid until'],
  back: ['Tillbaka', 'Back'],
  more: ['Visa fler', 'Show more'],
  change: ['Ändra', 'Change'],
  today: ['I dag', 'Today'],
  givenNames: ['Förnamn', 'Given names'],
  surname: ['Efternamn', 'Surname'],
  email: ['E-post', 'E-mail'],
  dateHint: ['ÅÅÅÅ-MM-DD', 'YYYY-MM-DD'],
  personHint: ['Namn, användarnamn eller personnummer', 'Name, username or identity number'],
  results: [(text: string) => `Träffar på ”${text}”`, (text: string) => `Results for “${text}”`],
  savedAs: [(path: string) => `Sparad som ${path}`, (path: string) => `Saved as ${path}`],
  unconfirmed: [
    (form: string) => `”${form}” bekräftades inte`,
    (form: string) => `“${form}” was not confirmed`,
  ],
  limit: [
    (most: number) => `Högst ${most} tecken.`,
    (most: number) => `At most ${most} characters.`,
  ],
  wait: [
    (s: number) => `Vänta ${s} ${s === 1 ? 'sekund' : 'sekunder'}.`,
    (s: number) => `Wait ${s} ${s === 1 ? 'second' : 'seconds'}.`,
  ],
});
