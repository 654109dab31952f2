import { expect, test } from 'vitest';

import type { Input } from '../shell/types';
import { InputParser } from './input-parser';

/** Here a zone is the lines A<, B< and C<, and a number is digits. */
async function parseText(text: string): Promise<Input> {
  if (text === 'A<\nB<\nC<') return { kind: 'mrz', text } as Input;
  if (text.includes('<')) return { kind: 'error', code: 'mrz_incomplete', message: '' };
  return /^\d+$/.test(text) ? { kind: 'number', number: text } : { kind: 'name', text };
}

test('lines that arrive one by one are joined, in order', async () => {
  const parser = new InputParser(parseText);

  const inputs = await Promise.all(['A<', 'B<', 'C<'].map((line) => parser.parse([line], true)));

  expect(inputs.map(({ kind }) => kind)).toEqual(['error', 'error', 'mrz']);
});

test('something else between the lines ends the zone', async () => {
  const parser = new InputParser(parseText);
  for (const text of ['A<', 'B<', '123']) await parser.parse([text], true);

  expect((await parser.parse(['C<'], true)).kind).toBe('error');
});

test('lines that have been forgotten are not joined to the next visitor’s', async () => {
  const parser = new InputParser(parseText);
  for (const text of ['A<', 'B<']) await parser.parse([text], true);
  parser.forget();
  expect((await parser.parse(['C<'], true)).kind).toBe('error');
});

test('a scan after something half typed is read alone', async () => {
  const parser = new InputParser(parseText);

  expect(await parser.parse(['Ann123', '123'], true)).toEqual({ kind: 'number', number: '123' });
});
