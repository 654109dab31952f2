import { texts } from '../../text/language';

/** The texts of the Log screen. */
export const t = texts({
  title: ['Logg', 'Log'],
  show: ['Visa', 'Show'],
  visits: ['Besök', 'Visits'],
  events: ['Övriga händelser', 'Other events'],
  visitsToday: ['Besök i dag', 'Visits today'],
  completedToday: ['Klara i dag', 'Completed today'],
  refusedToday: ['Nekade i dag', 'Refused today'],
  waiting: ['Att granska', 'Need review'],
  empty: ['Inget att visa', 'Nothing to show'],
  emptyText: [
    'Inget i loggen stämmer med filtret, eller så ligger det utanför din räckvidd.',
    'Nothing in the log matches the filter, or it is outside your scope.',
  ],

  filter: ['Filter', 'Filter'],
  filterTitle: ['Filtrera loggen', 'Filter the log'],
  apply: ['Visa', 'Show'],
  all: ['Alla', 'All'],
  remove: [
    (what: string) => `Ta bort filtret ${what}`,
    (what: string) => `Remove the filter ${what}`,
  ],
  person: ['Person', 'Person'],
  operator: ['Handläggare', 'Operator'],
  errand: ['Ärende', 'Errand'],
  ending: ['Utfall', 'Outcome'],
  kind: ['Händelse', 'Event'],

  export: ['Exportera', 'Export'],
  exportTitle: ['Exportera till Excel', 'Export for Excel'],
  exportText: [
    'Alla rader som filtret visar sparas som CSV bland dina hämtade filer, utom skyddade identiteter. Filen innehåller personuppgifter, och exporten loggas.',
    'Every row that the filter shows is saved as CSV among your downloads, except protected identities. The file holds personal data, and the export is logged.',
  ],
  exportAction: ['Spara filen', 'Save the file'],
  written: [(rows: string) => `Skrivna rader: ${rows}`, (rows: string) => `Rows written: ${rows}`],
});
