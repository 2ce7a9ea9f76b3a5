import test from 'ava';
import { superviseFault } from '#src/faults/custom-fault.js';

const supervised = (hook) =>
  superviseFault({ create: () => ({ [hook]: (value) => value }) }, { module: 'mine.ts', options: {} }, { slot: 7 })[
    hook
  ];

/** For each hook: what it may leave behind, and what it may not. */
const CASES = {
  interferenceAt: [
    [0, 2.5],
    [-0.1, Number.NaN, Number.POSITIVE_INFINITY, '1'],
  ],
  distort: [
    [
      { gain: 0, quality: 0 },
      { gain: 9, quality: 1 },
    ],
    [
      { gain: -1, quality: 1 },
      { gain: 1, quality: 1.01 },
      { gain: 1, quality: -0.1 },
    ],
  ],
  retime: [
    [
      { sampleSlot: -3, stampSlot: 2 },
      { sampleSlot: 0, stampSlot: Number.NaN },
    ],
    [
      { sampleSlot: 0.5, stampSlot: 2 },
      { sampleSlot: 0, stampSlot: 2.5 },
    ],
  ],
  misplace: [
    [{ x: -1, y: 0 }],
    [
      { x: Number.NaN, y: 0 },
      { x: 0, y: Number.POSITIVE_INFINITY },
    ],
  ],
};

for (const [hook, [allowed, refused]] of Object.entries(CASES)) {
  test(`a user's ${hook} is held to values that can be`, (t) => {
    const message = new RegExp(`mine.ts failed in ${hook} at slot 7`);
    for (const value of allowed) t.is(supervised(hook)(value, value), value);
    for (const value of refused) t.throws(() => supervised(hook)(value, value), { name: 'RunError', message });
  });
}
