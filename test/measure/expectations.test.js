import { existsSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { run, sweep, withOverrides } from 'wanet';
import { describeValue } from '#src/measure/metrics/expectations.js';
import { folderWith } from '../support/folder.js';
import { wanet } from '../support/warm-cli.js';

/** Sends each message along `options.path`, whose last node delivers it `options.copies` times. */
const WALKER = `export default { name: 'walker', create(node) {
  const { path, copies = 1, last = Infinity } = node.options;
  const pass = (step, bytes) => node.send(path[step], Uint8Array.of(step + 1, ...bytes));
  let count = 0;
  return {
    onMessage({ bytes }) {
      node.assert(++count <= last, 'few messages');
      node.report('made', count);
      pass(0, bytes);
    },
    onFrame({ bytes }) {
      if (bytes[0] < path.length) return pass(bytes[0], bytes.subarray(1));
      for (let copy = 0; copy < copies; copy++) node.deliver(bytes.subarray(1));
    },
  };
} };`;

const walking = (t, options, keys) => ({
  seconds: 10,
  warmupSeconds: 0,
  topology: { nodes: [0, 1, 2, 3].map((id) => ({ id, x: 10 * id, y: id % 2 })) },
  radio: { model: 'ieee802154' },
  channel: { fading: { model: 'none' } },
  routing: { stack: join(folderWith(t, { 'walker.js': WALKER }), 'walker.js'), options },
  traffic: { flows: [{ from: 0, to: 3, everySeconds: 1, count: 10, startSeconds: 0.5 }] },
  ...keys,
});

async function valuesOf(scenario, ...metrics) {
  const expect = Object.fromEntries(metrics.map((metric) => [metric, { min: 0 }]));
  return (await run({ ...scenario, expect }, { workers: 0 })).expectations.map(({ value }) => value);
}

test('a message loops if it takes a hop twice, and not if it only turns back', async (t) => {
  const metrics = ['loopedMessages', 'duplicateDeliveries'];
  t.deepEqual(await valuesOf(walking(t, { path: [1, 2, 1, 0, 3] }), ...metrics), [0, 0]);
  t.deepEqual(await valuesOf(walking(t, { path: [1, 2, 0, 1, 2, 0, 1, 3], copies: 3 }), ...metrics), [10, 20]);
});

test('delivery after faults counts the messages from the last end of a fault on', async (t) => {
  const down = (fromSeconds, untilSeconds) => ({ type: 'crash', nodes: [3], fromSeconds, untilSeconds });
  const valuesWith = (...faults) =>
    valuesOf(walking(t, { path: [3] }, { faults }), 'deliveryRatio', 'deliveryAfterFaults');
  t.deepEqual(await valuesWith(down(1, 5), down(9)), [0.5, 0.8]);
  t.deepEqual(await valuesWith(down(8, 11)), [0.8, null]);
});

test("a stack's failed assertion ends the run, and says where, when and what", async (t) => {
  const message = /failed on node 0 at 3\.5\d+ s: .*assertion failed: few messages/;
  await t.throwsAsync(run(walking(t, { path: [3], last: 3 }), { workers: 0 }), { message });
});

test('run saves its result, says which expectations hold, and exits with 1 if one does not', async (t) => {
  const expect = { deliveryRatio: { min: 1, max: 1 }, 'reported.made.sum': { max: 10 } };
  const cwd = folderWith(t, { 's.json': walking(t, { path: [3] }, { expect }) });
  t.is((await wanet(['run', 's.json'], { cwd })).code, 0);
  const sets = ['--set', 'expect.reported.made.sum.max=9', '--set', 'expect.reported.other.max={min: 0}'];
  const { code, stdout, stderr } = await wanet(['run', 's.json', '--out', 'out', ...sets], { cwd });
  t.is(code, 1);
  t.regex(stdout, /exactly 1 +1 +holds\n.*at most 9 +10 +FAILS\n.*at least 0 +no value +FAILS/);
  t.regex(stderr, /an expectation fails: reported.made.sum is 10, and must be at most 9/);
  t.true(existsSync(join(cwd, 'out/result.json')));
  t.like(await wanet(['run', 's.json', '--set', 'expect.hops.max=1'], { cwd }), { code: 2, stdout: '' });
});

test('a sweep judges every run, and judges its saved runs again by new bounds', async (t) => {
  const scenario = walking(t, { path: [3] }, { expect: { delivered: { min: 5 } } });
  const options = { vary: { 'traffic.flows.0.count': [4, 5] }, runs: 2, workers: 0, outDir: folderWith(t) };
  const brief = ({ expectations }) => expectations.map(({ value, holds, failedRuns }) => [value, holds, failedRuns]);
  t.deepEqual(brief(await sweep(scenario, options)), [
    [4, false, 2],
    [5, true, 0],
  ]);
  const progress = [];
  const onProgress = (done) => progress.push(done);
  const eased = await sweep(withOverrides(scenario, { 'expect.delivered.min': 4 }), { ...options, onProgress });
  t.deepEqual(
    [brief(eased), progress],
    [
      [
        [4, true, 0],
        [5, true, 0],
      ],
      [4],
    ],
  );
});

test('a value is never rounded across its bound', (t) => {
  t.is(describeValue({ min: 0.95, value: 0.9499996, holds: false }), '0.9499996');
  t.is(describeValue({ min: 0.95, value: 0.961234, holds: true }), '0.9612');
});
