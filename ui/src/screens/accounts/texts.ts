import type { BlockReason, LevelCause } from '../../shell/types';
import { texts } from '../../text/language';

export const t = texts({
  title: ['Konton', 'Accounts'],
  empty: ['Sök fram ett konto', 'Find an account'],
  emptyText: [
    'Skriv ett namn, ett användarnamn eller ett personnummer och tryck Enter. Sökningar och visningar loggas.',
    'Type a name, a username or an identity number, and press Enter. Searches and views are logged.',
  ],
  otherAccounts: ['Personens andra konton', 'The person’s other accounts'],
  factors: ['Andra faktorer', 'Second factors'],
  noFactors: ['Kontot har ingen.', 'The account has none.'],
  verified: ['Verifierad för AL3', 'Verified for AL3'],
  codes: ['Öppna koder', 'Open codes'],
  noCodes: ['Ingen kod väntar på att lösas in.', 'No code is waiting to be redeemed.'],
  cancelCode: ['Återkalla', 'Cancel code'],
  cancelCodeTitle: ['Återkalla koden?', 'Cancel this code?'],
  cancelCodeText: [
    'Den slutar gälla direkt. En ny kräver en ny legitimering.',
    'It stops working at once. A new one needs a new identity check.',
  ],
  levels: ['Nivåhistorik', 'Level history'],
  noLevels: ['Inga nivåändringar finns sparade.', 'No changes of level are on record.'],
  visits: ['Tidigare besök', 'Earlier visits'],
  noVisits: ['Inga besök än.', 'No visits yet.'],

  block: ['Spärra kontot', 'Block account'],
  blockText: [
    'Kontot stängs av direkt. Lösenord, inloggningar, andra faktorer och öppna koder slutar gälla.',
    'The account is disabled at once. Its password, sign-ins, second factors and open codes stop working.',
  ],
  blockMultiFactor: ['Spärra flerfaktor', 'Block multi-factor'],
  blockMultiFactorText: [
    'Kontot mister alla sina faktorer och AL3. Vägen tillbaka är Ny andra faktor vid disken.',
    'Every second factor is removed, and the account loses AL3. The way back is a factor reset at the desk.',
  ],
  lift: ['Häv spärren', 'Lift block'],
  liftText: [
    'Användaren börjar sedan om med en aktiveringsnyckel.',
    'The user then starts again with an activation key.',
  ],
  told: ['Användaren har fått veta', 'The user has been told'],
  toldReason: ['varför kontot spärrades', 'why the account was blocked'],
  toldWhatToDo: ['vad som behöver göras nu', 'what to do now'],
  toldHowToAvoid: ['hur det undviks nästa gång', 'how to avoid it next time'],
});

export const blockReasons = texts<Record<BlockReason, string>>({
  suspected_incident: ['Misstänkt incident', 'Suspected incident'],
  breach_of_terms: ['Brott mot villkoren', 'Breach of the terms'],
  other: ['Annat', 'Other'],
});

export const levelCauses = texts<Record<LevelCause, string>>({
  imported: ['Inläst från källsystemet', 'Imported'],
  closed: ['Kontot avslutades', 'Account closed'],
  activation: ['Aktivering eller nytt lösenord', 'Activation or password reset'],
  al3_approval: ['AL3 godkändes', 'AL3 approved'],
  undone: ['En arbetsledare återtog AL3', 'A supervisor took back AL3'],
  factor_reset: ['Ny andra faktor', 'Factor reset'],
  unverified_factor: ['En overifierad faktor tillkom', 'An unverified factor appeared'],
  block: ['Kontot spärrades', 'Account blocked'],
  multi_factor_block: ['Flerfaktor spärrades', 'Multi-factor blocked'],
});
