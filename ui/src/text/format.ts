/** Times are shown in the site's time zone, whatever this machine's is. */
import { server } from '../app/server.svelte';
import type { Identity, Language } from '../shell/types';
import { language, local } from './language';

const LOCALES: Record<Language, string> = { sv: 'sv-SE', en: 'en-GB' };
const CLOCK = { hour: '2-digit', minute: '2-digit' } as const;

/** Each is costly to make, and every poll formats its times again. */
const formatters = new Map<string, Intl.DateTimeFormat>();

function format(moment: string, options: Intl.DateTimeFormatOptions, tongue = language()): string {
  const zoned = { timeZone: server.site?.time_zone, ...options };
  const key = tongue + JSON.stringify(zoned);
  const formatter = formatters.get(key) ?? new Intl.DateTimeFormat(LOCALES[tongue], zoned);
  formatters.set(key, formatter);
  const instant = Date.parse(moment);
  return Number.isNaN(instant) ? moment : formatter.format(instant);
}

export function time(moment: string): string {
  return format(moment, CLOCK);
}

export function exactTime(moment: string): string {
  return format(moment, { ...CLOCK, second: '2-digit' });
}

export function dateAndTime(moment: string): string {
  return format(moment, { day: 'numeric', month: 'short', year: 'numeric', ...CLOCK });
}

/** As YYYY-MM-DD. */
export function date(moment: string): string {
  return format(moment, { dateStyle: 'short' }, 'sv');
}

/** By the server's clock, as YYYY-MM-DD. */
export function today(): string {
  return server.site ? date(server.site.now) : '';
}

/** Spells out a YYYY-MM-DD. */
export function weekday(day: string): string {
  return format(day, { timeZone: 'UTC', weekday: 'long', day: 'numeric', month: 'long' });
}

export function shortDay(day: string): string {
  return format(day, { timeZone: 'UTC', day: 'numeric', month: 'short' });
}

export function addDays(day: string, days: number): string {
  const moved = new Date(day);
  moved.setUTCDate(moved.getUTCDate() + days);
  return moved.toISOString().slice(0, 10);
}

export function identityNumber(number: string): string {
  return `${number.slice(0, 8)}-${number.slice(8)}`;
}

export function fullName({ name }: Identity): string {
  return name ? `${name.given_names} ${name.surname}`.trim() : '';
}

/** The identity number, or else the birth date. */
export function numberOrBirthDate({ number, birth_date }: Identity): string {
  return number ? identityNumber(number) : (birth_date ?? '');
}

export function country(code: string): string {
  const known = server.choices?.countries.find((candidate) => candidate.code === code);
  return known ? local(known.name) : code;
}
