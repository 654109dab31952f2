import { texts } from '../../text/language';

/** The texts of the external sign-ins screen. */
export const t = texts({
  title: ['Att bedöma', 'Assess'],
  heading: ['Externa inloggningar att bedöma', 'External sign-ins to assess'],
  lead: [
    'De här personerna vill aktivera ett konto, men inget personnummer knyter dem till kontot. Välj en, sök fram kontot och gör riskbedömningen.',
    'These people want to activate an account, but no identity number ties them to one. Pick one, find the account and make the risk assessment.',
  ],
  empty: ['Ingen väntar', 'No one is waiting'],
  emptyText: [
    'Den som loggar in i portalen med till exempel eduID, men utan ett personnummer som vi känner till, hamnar här.',
    'Whoever signs in to the portal with, say, eduID but no identity number that we know ends up here.',
  ],
});
