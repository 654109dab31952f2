import { texts } from '../../text/language';

/** The texts of the Desks screen. */
export const t = texts({
  title: ['Diskar', 'Desks'],
  add: ['Lägg till disk', 'Add a desk'],
  name: ['Diskens namn', 'The desk’s name'],
  nameHint: [
    'Det står i loggen och går inte att ändra.',
    'It appears in the log, and cannot be changed.',
  ],
  getToken: ['Hämta registreringskod', 'Get the enrolment token'],
  newToken: ['Ny kod', 'New token'],
  tokenFor: [
    (name: string) => `Registreringskod för ${name}`,
    (name: string) => `Enrolment token for ${name}`,
  ],
  tokenText: [
    (until: string) =>
      `Skriv in den i Infodesk på diskens dator före ${until}. Den visas bara nu och fungerar en gång. En dator som redan är registrerad som den här disken kopplas då bort.`,
    (until: string) =>
      `Enter it in Infodesk on the desk’s computer before ${until}. It is shown only now, and works once. Any computer already enrolled as this desk is then disconnected.`,
  ],
  enrolled: [(at: string) => `Registrerad ${at}`, (at: string) => `Enrolled ${at}`],
  revokedAt: [(at: string) => `Återkallad ${at}`, (at: string) => `Revoked ${at}`],
  invited: [(at: string) => `Kod gäller till ${at}`, (at: string) => `Token good until ${at}`],
  notEnrolled: ['Inte registrerad', 'Not enrolled'],
  thisDesk: ['Den här disken', 'This desk'],
  revoke: ['Återkalla', 'Revoke'],
  revokeTitle: [(name: string) => `Återkalla ${name}?`, (name: string) => `Revoke ${name}?`],
  revokeText: [
    'Den som är inloggad där loggas ut genast, och ingen kan logga in förrän disken har registrerats med en ny kod.',
    'Whoever is signed in there is signed out at once, and no one can sign in until the desk is enrolled with a new token.',
  ],
  revokeAction: ['Återkalla disken', 'Revoke the desk'],
  revoked: ['Disken är återkallad.', 'The desk is revoked.'],
});
