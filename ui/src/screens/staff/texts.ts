import { texts } from '../../text/language';

/** The texts of the Staff screen. */
export const t = texts({
  title: ['Personal', 'Staff'],
  addHint: [
    'Lägg till någon: skriv namnet och tryck Enter.',
    'To add someone, type their name and press Enter.',
  ],
  roles: ['Roller och rättigheter', 'Roles and rights'],
  training: ['Utbildning i id-kontroll', 'Document training'],
  scope: ['Räckvidd', 'Scope'],
  trained: ['Utbildad', 'Trained'],
  none: ['Inga', 'None'],
  untrained: ['Inte registrerad', 'Not recorded'],
  until: [(day: string) => `t.o.m. ${day}`, (day: string) => `until ${day}`],
  ended: [(day: string) => `gick ut ${day}`, (day: string) => `ended ${day}`],
  recorded: [(what: string) => `Registrerad ${what}`, (what: string) => `Recorded ${what}`],
  allKinds: ['Alla kontotyper', 'All kinds of account'],
  noKinds: ['Inga konton', 'No accounts'],
  allUnits: ['Alla enheter', 'All units'],
  someUnits: ['Valda enheter', 'Chosen units'],
  you: ['Du själv', 'You'],
  changeOf: [(name: string) => `Ändra ${name}`, (name: string) => `Change ${name}`],
  grants: ['Roller, rättigheter och utbildning', 'Roles, rights and training'],
  kinds: ['Kontotyper', 'Kinds of account'],
  units: ['Enheter', 'Units'],
  lastDay: [(grant: string) => `${grant}: sista dag`, (grant: string) => `${grant}: last day`],
  lastDayHeading: ['Sista dag', 'Last day'],
  lastDayHint: [
    'Skriv sista dagen som ÅÅÅÅ-MM-DD. Utan datum gäller det tills vidare.',
    'Write a last day as YYYY-MM-DD. Without one, it holds until it is withdrawn.',
  ],
  why: ['Skäl eller genomgången kurs', 'Reason, or the course taken'],
  saved: ['Ändringen gäller från och med nu.', 'The change holds from now on.'],
});
