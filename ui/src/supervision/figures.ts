import { language } from '../text/language';

export const ENDING_TONES = { completed: 'good', refused: 'bad', abandoned: 'neutral' } as const;

export function figure(number: number): string {
  return number.toLocaleString(language());
}

export function duration(seconds: number): string {
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  if (hours > 0) return `${hours} h ${minutes} min`;
  const parts = [minutes > 0 && `${minutes} min`, seconds % 60 > 0 && `${seconds % 60} s`];
  return parts.filter(Boolean).join(' ') || '0 s';
}
