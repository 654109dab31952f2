import { date } from '../text/format';

/** Groups neighbours that fall on the same day in the site's time zone. */
export function byDay<T>(items: T[], momentOf: (item: T) => string): [day: string, items: T[]][] {
  const days: [string, T[]][] = [];
  for (const item of items) {
    const [day, latest] = [date(momentOf(item)), days.at(-1)];
    if (latest?.[0] === day) latest[1].push(item);
    else days.push([day, [item]]);
  }
  return days;
}
