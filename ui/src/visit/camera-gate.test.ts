import { expect, test } from 'vitest';

import { CameraGate } from './camera-gate';

test('a refused card that stays in view is never sent again', () => {
  const gate = new CameraGate();
  expect(gate.isOpen(0)).toBe(true);

  gate.close(0);

  expect(gate.isOpen(600_000)).toBe(false);
});

test.each([
  [0, 3000],
  [20, 20_000],
])('told to wait %i s, a card that is shown anew is sent after %i ms', (seconds, opensAt) => {
  const gate = new CameraGate();
  gate.close(0, seconds);
  gate.noteAbsence();

  expect(gate.isOpen(opensAt - 1)).toBe(false);
  expect(gate.isOpen(opensAt)).toBe(true);
});
