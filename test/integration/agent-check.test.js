import { join } from 'node:path';
import test from 'ava';
import { checkAgent, probe } from 'wanet';
import '../support/agent-host.js';
import { ROOT } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

async function failuresOf(t, router, { above = '', routing = {} } = {}) {
  const source = `${above}; export default { name: 'mine', create: (context) => (${router}) };`;
  const file = join(folderWith(t, { 'mine.js': source }), 'mine.js');
  const { checks, passed } = await checkAgent(file, { trials: 20, scenario: { topology: { poisson: {} }, routing } });
  const failed = checks.filter((check) => !check.passed).map(({ name }) => name);
  t.is(passed, failed.length === 0);
  return failed;
}

const ROUND_ROBIN = '{ choose: (view) => (view.count ? turn++ % view.count : -1) }';

test.serial('state at the top of a module is found to be shared', async (t) => {
  t.deepEqual(await failuresOf(t, ROUND_ROBIN, { above: 'let turn = 0' }), ['no state shared between nodes']);
});

test.serial('shared state is found when it shows only in beacons', async (t) => {
  const router = '{ choose: () => -1, onEnergy() { heard++; }, fillBeacon(bytes) { bytes[7] = heard; } }';
  t.deepEqual(await failuresOf(t, router, { above: 'let heard = 0' }), ['no state shared between nodes']);
});

test.serial("a node's own state and random stream pass", async (t) => {
  t.deepEqual(await failuresOf(t, `((turn) => (${ROUND_ROBIN}))(Math.floor(context.random() * 99))`), []);
});

test.serial('Math.random is found to be unrepeatable', async (t) => {
  t.deepEqual(await failuresOf(t, '{ score: () => Math.random() }'), ['the same answers twice']);
});

test.serial('each edge case catches the code that it is meant for', async (t) => {
  const catches = (score) => failuresOf(t, `{ score: (view, index) => ${score} }`);
  t.deepEqual(await catches('view.gain[index] / view.gain[0]'), ['gains of 0']);
  t.deepEqual(await catches('view.dx[index] / view.distance[index]'), ['neighbours at distance 0']);
  t.deepEqual(await catches('new Float64Array(100)[index]'), ['a full table of 120']);
});

test.serial('the check stops after code that hangs', async (t) => {
  const routing = { agentTimeoutSeconds: 0.5 };
  t.deepEqual(await failuresOf(t, '{ choose() { for (;;); } }', { routing }), ['no neighbour']);
});

test.serial("the ADORP and the share of so's agree with the probe, which samples the interference", async (t) => {
  const correlation = 0.8;
  const { measures } = await checkAgent('nn', { against: 'so', trials: 3000, correlation });
  const sampled = await probe(undefined, { agents: ['so', 'nn'], trials: 8000, correlation });
  const halfWidth = ({ ci95: [low, high] }) => (high - low) / 2;
  // Twice the 95% half-width of the difference is about 4 standard errors.
  const agree = (a, b) => Math.abs(a.mean - b.mean) < 2 * Math.hypot(halfWidth(a), halfWidth(b));
  t.true(agree(measures.adorp, sampled.adorp.nn));
  t.true(agree(measures.shareOfSo, sampled.shareOfFirst.nn));
  t.is(measures.against.shareOfSo.mean, 1);
});

for (const [name, correlation] of [
  ['nbo', 1],
  ['nbo-aged', 0.6],
]) {
  test.serial(`${name}-fixed.c reaches 99% of ${name}'s ADORP`, async (t) => {
    const file = `${ROOT}agents/c/${name}-fixed.c`;
    const { passed, measures } = await checkAgent(file, { against: name, trials: 2000, correlation });
    t.true(passed);
    t.true(measures.adorp.mean >= 0.99 * measures.against.adorp.mean);
    t.true(measures.against.agreement > 0.98);
    t.true(measures.cost.meanInstructions > 30 && measures.cost.maxInstructions > measures.cost.meanInstructions);
  });
}
