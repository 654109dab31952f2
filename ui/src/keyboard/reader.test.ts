import { expect, test } from 'vitest';

import type { Input } from '../shell/types';
import { Reader } from './reader';

/** Here a zone is the lines A<, B< and C<, and a number is digits. */
async function understand(text: string): Promise<Input> {
  if (text === 'A<\nB<\nC<') return { kind: 'mrz', text } as Input;
  if (text.includes('<')) return { kind: 'error', code: 'mrz_incomplete', message: '' };
  return /^\d+$/.test(text) ? { kind: 'number', number: text } : { kind: 'name', text };
}

test('lines that arrive one by one are joined, in order', async () => {
  const reader = new Reader(understand);

  const inputs = await Promise.all(['A<', 'B<', 'C<'].map((line) => reader.read([line], true)));

  expect(inputs.map(({ kind }) => kind)).toEqual(['error', 'error', 'mrz']);
});

test('something else between the lines ends the zone', async () => {
  const reader = new Reader(understand);
  for (const text of ['A<', 'B<', '123']) await reader.read([text], true);

  expect((await reader.read(['C<'], true)).kind).toBe('error');
});

test('lines that have been forgotten are not joined to the next visitor’s', async () => {
  const reader = new Reader(understand);
  for (const text of ['A<', 'B<']) await reader.read([text], true);
  reader.forget();
  expect((await reader.read(['C<'], true)).kind).toBe('error');
});

test('a scan after something half typed is read alone', async () => {
  const reader = new Reader(understand);

  expect(await reader.read(['Ann123', '123'], true)).toEqual({ kind: 'number', number: '123' });
});
