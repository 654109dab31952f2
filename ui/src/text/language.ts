import type { Language, Text } from '../shell/types';
import { settings } from '../state/settings.svelte';

/** Each language, with its name for itself. */
export const LANGUAGES: [Language, string][] = [
  ['sv', 'Svenska'],
  ['en', 'English'],
];

/** The language chosen in the settings, or else the system's. */
export function language(): Language {
  return settings.language ?? (navigator.language.startsWith('sv') ? 'sv' : 'en');
}

/**
 * Turns pairs of Swedish and English into texts that follow the chosen language. A text may be
 * a function. `texts<Record<SomeUnion, string>>` makes a missing case a type error.
 */
export function texts<T extends object>(pairs: {
  [Name in keyof T]: [sv: T[Name], en: T[Name]];
}): Readonly<T> {
  const result = {} as T;
  for (const name of Object.keys(pairs) as (keyof T)[]) {
    const get = () => pairs[name][language() === 'sv' ? 0 : 1];
    Object.defineProperty(result, name, { get, enumerable: true });
  }
  return result;
}

/** Picks the current language from a text that the server gives in both. */
export function localized(text: Text): string {
  return text[language()];
}
