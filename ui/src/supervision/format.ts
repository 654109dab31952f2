import { language } from '../text/language';

/** A number with the current language's separators. */
export function formatNumber(number: number): string {
  return number.toLocaleString(language());
}

/** A length of time, such as `2 min 5 s`. */
export function formatDuration(seconds: number): string {
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  if (hours > 0) return `${hours} h ${minutes} min`;
  const parts = [minutes > 0 && `${minutes} min`, seconds % 60 > 0 && `${seconds % 60} s`];
  return parts.filter(Boolean).join(' ') || '0 s';
}
