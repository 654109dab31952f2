/** The filter's fields: what each is called, and what can be chosen in it. */
import type { EventKind, LogChoice, LogChoices, LogFilter, LogList } from '../../shell/types';
import { eventName } from '../../supervision/event-names';
import { methodNames } from '../../supervision/sentences';
import { t as shared } from '../../supervision/texts';
import { endings, errands } from '../../text/terms';
import { t } from './texts';

/** The name of one of the filter's fields. */
export type FilterField = Exclude<keyof LogFilter, 'list'>;

/** A field whose value is chosen from a list. */
export interface ChoiceField {
  field: FilterField;
  label: string;
  options: [value: string, label: string][];
}

/** The filter that shows every visit. */
export const NO_FILTER: LogFilter = {
  list: 'visits',
  from: null,
  to: null,
  desk_id: null,
  operator_id: null,
  person: null,
  errand: null,
  method: null,
  ending: null,
  kind: null,
};

/** The kinds of event that the filter offers. Supervisors are most often asked about these. */
const KINDS: EventKind[] = [
  'accounts_searched',
  'account_viewed',
  'visit_viewed',
  'log_searched',
  'log_exported',
  'signed_in',
  'grant_given',
  'account_blocked',
];

/** The fields to choose from for the list of visits or of events. */
export function choiceFields(list: LogList, choices?: LogChoices): ChoiceField[] {
  const pairs = (some: LogChoice[] = []) =>
    some.map(({ id, name }): [string, string] => [id, name]);
  const shown: ChoiceField[] = [
    { field: 'operator_id', label: t.operator, options: pairs(choices?.operators) },
    { field: 'desk_id', label: shared.desk, options: pairs(choices?.desks) },
  ];
  if (list === 'events') {
    shown.push({ field: 'kind', label: t.kind, options: KINDS.map((it) => [it, eventName(it)]) });
  } else {
    shown.push(
      { field: 'ending', label: t.ending, options: Object.entries(endings) },
      { field: 'errand', label: t.errand, options: Object.entries(errands) },
      { field: 'method', label: shared.method, options: Object.entries(methodNames) },
    );
  }
  return shown;
}

/** Changes the filter to the other list, and keeps only the fields that both lists have. */
export function forList(filter: LogFilter, list: LogList): LogFilter {
  return { ...filter, list, errand: null, method: null, ending: null, kind: null };
}

/** The fields that are set, each in words. */
export function describeFilter(filter: LogFilter, choices?: LogChoices): [FilterField, string][] {
  const typed: ChoiceField[] = [
    { field: 'from', label: shared.from, options: [] },
    { field: 'to', label: shared.to, options: [] },
    { field: 'person', label: t.person, options: [] },
  ];
  return [...typed, ...choiceFields(filter.list, choices)]
    .filter(({ field }) => filter[field])
    .map(({ field, label, options }) => {
      const chosen = options.find(([value]) => value === filter[field]);
      return [field, `${label}: ${chosen?.[1] ?? filter[field]}`];
    });
}
