import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { hunt, InputError, loadScenario, run } from 'wanet';
import { folderWith } from '../../support/folder.js';

/** Fails on node 2 alone, once a gain is 16 slots old. */
const SHORT_MEMORY = `export default { name: 'short-memory', create: () => ({ choose(view) {
  if (view.x === 2 && view.ageSlots[0] >= 16) throw new Error('too old');
  return 0;
} }) };`;

const IDEAL = {
  slots: 40,
  warmupSlots: 0,
  topology: { nodes: [0, 1, 2, 3].map((x) => ({ id: `n${x}`, x, y: x % 2 })) },
  mac: { pTx: 0.5 },
  knowledge: { mode: 'ideal' },
  routing: { agent: 'nn', zoneRadius: 5 },
  traffic: { model: 'none' },
};

const PAIR = {
  seconds: 5,
  warmupSeconds: 0,
  topology: { nodes: [0, 1].map((x) => ({ id: `n${x}`, x: 20 * x, y: 0 })) },
  radio: { model: 'ieee802154' },
  channel: { fading: { model: 'none' } },
  routing: { stack: 'flood', options: { retries: 0 } },
  traffic: { flows: [{ from: 'n1', to: 'n0', everySeconds: 0.1 }] },
  expect: { deliveryRatio: { min: 0.85 } },
};
const CRASH = { type: 'crash', nodes: { pick: 1 }, lastsSeconds: { min: 0.01, max: 3 } };
const CRASHING = { ...PAIR, hunt: { seeds: 2, faults: [{ type: 'rssi-noise', sigmaDb: { min: 1, max: 3 } }, CRASH] } };
const IN_THREAD = { workers: 0 };

test('an agent that fails at an age of 16 is shrunk to its node and a delay of 20, in a file that can move', async (t) => {
  const faults = [{ type: 'csi-delay', slots: { min: 1, max: 1000 }, from: 0 }];
  const scenario = { ...IDEAL, routing: { ...IDEAL.routing, agent: './agent.js' }, hunt: { seeds: 2, faults } };
  const folder = folderWith(t, { 'here/agent.js': SHORT_MEMORY, 'here/s.json': scenario });
  const { smallest, files } = await hunt(join(folder, 'here/s.json'), { workers: 0, outDir: join(folder, 'here/out') });
  t.deepEqual(smallest.faults, [{ type: 'csi-delay', slots: 20, from: 0, nodes: ['n2'] }]);
  t.deepEqual(smallest.otherSeeds, { tried: 1, failed: 1 });
  t.regex(smallest.sentence, /^With csi-delay \(slots 20\) on node n2 from slot 0, on seed \d, the agent .* too old/);
  t.is(files.length, 3);
  renameSync(join(folder, 'here'), join(folder, 'there'));
  await t.throwsAsync(run(loadScenario(join(folder, 'there/out/smallest.yaml')), IN_THREAD), { message: /too old/ });
});

test('a crash that must lose 15% of 5 s is shrunk to 1 s of the sink, and an interrupted hunt finds the same', async (t) => {
  const whole = await hunt(CRASHING, IN_THREAD);
  const [{ fromSeconds, untilSeconds, ...fault }, ...others] = whole.smallest.faults;
  t.deepEqual([fault, others], [{ type: 'crash', nodes: ['n0'] }, []]);
  t.true([0.8, 0.9, 1].includes(Number((untilSeconds - fromSeconds).toFixed(6))));
  const outDir = folderWith(t);
  const stop = new AbortController();
  const cut = await hunt(CRASHING, { workers: 0, outDir, signal: stop.signal, onFind: () => stop.abort() });
  t.like(cut, { partial: true, found: true, tried: whole.tried, smallest: null });
  const saved = readdirSync(join(outDir, 'runs'));
  t.is(saved.length, 2 + whole.tried);
  writeFileSync(join(outDir, 'runs', saved[0]), '{');
  const warnings = [];
  const resumed = await hunt(CRASHING, { workers: 0, outDir, onWarning: (text) => warnings.push(text) });
  t.deepEqual({ ...resumed, files: [] }, whole);
  t.is(warnings.filter((text) => text.includes('is damaged')).length, 1);
  const again = await run(loadScenario(resumed.files[0]), IN_THREAD);
  t.deepEqual(again.expectations, whole.smallest.broken);
  t.notRegex(readFileSync(resumed.files[0], 'utf8'), /^hunt:/m);
  await t.throwsAsync(hunt({ ...CRASHING, seed: 7 }, { workers: 0, outDir }), { message: /holds a hunt with another/ });
});

test('a hunt warns of a network that delivers nothing to begin with', async (t) => {
  const warningsOf = async (faults) => {
    const warnings = [];
    const scenario = { ...PAIR, faults, expect: { loopedMessages: { max: 0 } }, hunt: { seeds: 1, faults: [CRASH] } };
    await hunt(scenario, { workers: 0, runs: 1, onWarning: (text) => warnings.push(text) });
    return warnings.join('\n');
  };
  t.regex(await warningsOf([{ type: 'crash', nodes: ['n0'] }]), /none of 50 messages is delivered/);
  t.notRegex(await warningsOf([]), /is delivered/);
});

test('a hunt that finds nothing says what it tried, stale CSI first', async (t) => {
  const result = await hunt({ ...PAIR, hunt: { seeds: 1 } }, { workers: 0, runs: 2 });
  t.like(result, { tried: 2, found: false, smallest: null, seeds: [1], unchanged: 2 });
  t.deepEqual(result.drawn, { 'csi-delay': 1, 'csi-freeze': 1 });
  const ideal = await hunt({ ...IDEAL, hunt: { seeds: 1 } }, { workers: 0, runs: 6 });
  t.deepEqual(Object.keys(ideal.drawn), [
    'csi-delay',
    'csi-freeze',
    'rssi-noise',
    'crash',
    'beacon-loss',
    'position-error',
  ]);
});

test('a hunt refuses bad input before it draws a fault, with the place and the cause', async (t) => {
  const drawing = (fault) => ({ hunt: { faults: [fault] } });
  const cases = [
    [{ expect: { deliveryRation: { min: 1 } } }, /expect\.deliveryRation: unknown metric .*"deliveryRatio"/],
    [{ expect: { adorp: { min: 1 } } }, /only on the ideal radio/],
    [{ expect: { meanHops: { min: 2, max: 1 } } }, /expect\.meanHops: is an empty range/],
    [{ expect: { meanHops: {} } }, /give min, max or both/],
    [
      { expect: { meanHops: { min: 2 } } },
      /expect\.meanHops: fails with no fault.*meanHops is 1, and must be at least 2/,
    ],
    [{ expect: { 'reported.x.sum': { max: 0 } } }, /fails with no fault.*has no value/],
    [drawing({ ...CRASH, lastsSeconds: { min: 2, max: 1 } }), /hunt\.faults\.0\.lastsSeconds: is an empty range/],
    [drawing({ ...CRASH, lastsSeconds: { min: 2 } }), /lastsSeconds\.max: is missing/],
    [drawing({ ...CRASH, lastsSeconds: 0 }), /lastsSeconds: must be at least/],
    [drawing({ ...CRASH, untilSeconds: 3 }), /untilSeconds: cannot stand beside lastsSeconds/],
    [drawing({ ...CRASH, nodes: { pick: 3 } }), /cannot pick 3 of 2 nodes/],
    [drawing({ ...CRASH, nodes: { pick: 1, among: ['n9'] } }), /among\.0: no node has the id "n9"/],
    [drawing({ type: 'beacon-loss', probability: { min: 0.5, max: 2 } }), /probability: must be at most 1, not 2/],
    [drawing({ type: 'csi-delay', slots: { min: 0.5, max: 2 } }), /slots\.min: must be a whole number/],
    [drawing({ type: 'crash', fromSeconds: { min: 1, max: 3 }, untilSeconds: { min: 2, max: 4 } }), /is before from/],
    [drawing({ type: 'crush' }), /hunt\.faults\.0\.type: .*"crash"/],
    [drawing({ type: 'ack-loss', probability: 1 }), /holds nothing to draw.*can never fire/s],
  ];
  for (const [keys, message] of cases)
    await t.throwsAsync(hunt({ ...PAIR, ...keys }, IN_THREAD), { instanceOf: InputError, message });
});
