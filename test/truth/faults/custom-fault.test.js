import { join } from 'node:path';
import test from 'ava';
import { run } from 'wanet';
import { superviseFault } from '#src/truth/faults/custom-fault.js';
import { folderWith } from '../../support/folder.js';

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

function runWith(t, hooks, keys = {}) {
  const source = `export default {\n  create: (options, context) => ({\n    ${hooks},\n  }),\n};`;
  return run({
    slots: 30,
    warmupSlots: 0,
    topology: { poisson: { meanNodes: 50 } },
    channel: { snrDb: 20, fading: { model: 'iid' } },
    knowledge: { mode: 'ideal' },
    traffic: { model: 'none' },
    faults: [{ type: 'custom', module: join(folderWith(t, { 'mine.ts': source }), 'mine.ts'), ...keys }],
  });
}

for (const [mistake, hooks, message] of [
  ['is async', 'async loses() { return false; }', /in loses at slot 0: it returned a promise/],
  ['returns a changed sighting', 'distort: (s) => ({ ...s, gain: 7 })', /returned a new gain, .* in place/],
  ['returns a changed slot', 'retime: (s) => ({ sampleSlot: s.sampleSlot - 1 })', /returned a new sampleSlot/],
  ['returns a changed position', 'misplace: (node, { x, y }) => ({ x, y: y + 1 })', /returned a new y/],
  ['retimes too late', 'distort(s) { s.sampleSlot -= 5; }', /do that in retime/],
  ['misspells its second hook', 'retime() {}, distrot() {}', /distrot is no hook. Did you mean "distort"/],
  ['throws', 'distort(s) { s.no.such(); }', /TypeError: .*\(mine\.ts:3\)$/],
]) {
  test(`a user's fault that ${mistake} stops the run`, (t) => t.throwsAsync(runWith(t, hooks), { message }));
}

test("a user's fault may have helpers, and return what it has changed", async (t) => {
  const hooks = `boost: (s, factor) => Object.assign(s, { gain: s.gain * factor }),
    distort(s) { return context.covers(s.observer) && this.boost(s, options.factor); }`;
  const { knowledge, warnings } = await runWith(t, hooks, { options: { factor: 10 }, fraction: 1 });
  t.deepEqual([knowledge.gainErrorDb.toFixed(3), warnings], ['10.000', []]);
});

test("a user's fault that ignores an option, its scope or the seed gets a warning", async (t) => {
  const hooks = 'distort(s) { s.gain *= Math.random() * (options.factors ?? 1); }';
  t.deepEqual((await runWith(t, hooks, { options: { factor: 2 }, fraction: 0.5 })).warnings, [
    'scenario: faults.0.options.factor: mine.ts never names it: is it misspelt?',
    'scenario: faults.0.fraction: limits nothing, since mine.ts never asks context.covers(node)',
    'scenario: faults.0: mine.ts has Math.random, so a seed may not repeat the run: use context.random',
  ]);
});
