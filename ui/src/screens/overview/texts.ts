import { texts } from '../../text/language';

/** The texts of the Overview screen. */
export const t = texts({
  title: ['Översikt', 'Overview'],
  period: ['Period', 'Period'],
  week: ['7 dagar', '7 days'],
  month: ['4 veckor', '4 weeks'],
  year: ['Ett år', 'A year'],
  choose: ['Välj period', 'Choose period'],
  show: ['Visa', 'Show'],
  empty: ['Inga besök under perioden', 'No visits in the period'],
  emptyText: ['Ett besök räknas när det är avslutat.', 'A visit is counted once it has ended.'],

  visits: ['Besök', 'Visits'],
  share: ['Andel', 'Share'],
  median: ['Mediantid', 'Median time'],
  byDay: ['Besök per dag', 'Visits by day'],
  byHour: ['Besök per timme', 'Visits by hour'],
  byMethod: ['Metod', 'Method'],
  byEnding: ['Utfall', 'Outcome'],
  byDuration: ['Tid per besök', 'Time per visit'],
  day: ['Dag', 'Day'],
  hour: ['Timme', 'Hour'],
  noMethod: ['Ingen legitimering', 'No identity check'],
  under: [(m: number) => `Under ${m} min`, (m: number) => `Under ${m} min`],
  atLeast: [(m: number) => `${m} min eller mer`, (m: number) => `${m} min or more`],
  chart: ['Diagram', 'Chart'],
  table: ['Tabell', 'Table'],

  report: ['Rapport', 'Report'],
  reportTitle: ['Rapport från disken', 'Desk report'],
  print: ['Skriv ut', 'Print'],
  madeBy: [
    (when: string, who: string) => `Framtagen ${when} av ${who}.`,
    (when: string, who: string) => `Made ${when} by ${who}.`,
  ],
  covers: [
    'Omfattar konton inom arbetsledarens räckvidd, utom skyddade identiteter.',
    'It covers the accounts in the supervisor’s scope, except protected identities.',
  ],
  flagged: ['Flaggat för granskning', 'Flagged for review'],
  notReviewed: ['Inte granskat än.', 'Not yet reviewed.'],
  noFlags: ['Inget flaggades under perioden.', 'Nothing was flagged in the period.'],
  moreFlags: [
    'Bara de 500 senaste står här. Välj en kortare period för att se resten.',
    'Only the latest 500 are listed. Choose a shorter period to see the rest.',
  ],
});
