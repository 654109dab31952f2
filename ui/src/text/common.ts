import { texts } from './language';

export const common = texts({
  cancel: ['Avbryt', 'Cancel'],
  close: ['Stäng', 'Close'],
  save: ['Spara', 'Save'],
  tryAgain: ['Försök igen', 'Try again'],
  loading: ['Hämtar …', 'Loading…'],
  optional: ['frivilligt', 'optional'],
  space: ['Mellanslag', 'Space'],
  chooseKeys: ['välj', 'choose'],
  name: ['Namn', 'Name'],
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
  limit: [
    (most: number) => `Högst ${most} tecken.`,
    (most: number) => `At most ${most} characters.`,
  ],
  wait: [(s: number) => `Vänta ${s} sekunder.`, (s: number) => `Wait ${s} seconds.`],
});
