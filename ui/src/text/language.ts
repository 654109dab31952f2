import { settings } from '../app/settings.svelte';
import type { Language, Text } from '../shell/types';

export const LANGUAGES: [Language, string][] = [
  ['sv', 'Svenska'],
  ['en', 'English'],
];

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

/** A text that the server gives in both languages. */
export function local(text: Text): string {
  return text[language()];
}
