import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { describeLayout, loadSweep, probe, report, run, sweep, withOverrides } from 'wanet';
import { sweepView } from '#src/cli/views/sweep-view.js';
import { planRun } from '#src/scenario/plan/plan.js';
import { inputsOf } from '#src/study/pool/digest.js';
import { perform } from '#src/study/pool/job.js';
import { pack, unpack } from '#src/study/queue/parcel.js';
import { folderWith } from '../../support/folder.js';
import { direct, distanceForSnr, packetScenario, stackSource } from '../../support/packets.js';
import { TINY } from './workspace.js';

/** Sends only every other message, and reports three times its address. */
const halving = (node) => {
  let count = 0;
  return {
    onStart: () => node.report('rank', 3 * node.address),
    onMessage: ({ destination, bytes }) => (count++ % 2 ? node.drop(bytes, 'noRoute') : node.send(destination, bytes)),
    onFrame: ({ bytes }) => node.deliver(bytes),
  };
};

function setUp(t, overrides = {}) {
  const folder = folderWith(t, { 'direct.js': stackSource(direct), 'halving.js': stackSource(halving) });
  const stacks = ['direct.js', 'halving.js'].map((name) => join(folder, name));
  const points = [0, 1, 2].map((node) => [node * distanceForSnr(10), 0]);
  const traffic = { model: 'poisson', to: '1', everySeconds: 0.1 };
  const scenario = packetScenario(points, { traffic, 'routing.stack': stacks[0], ...overrides });
  return { stacks, scenario, outDir: join(folder, 'out') };
}

const headerOf = (folder, name) => readFileSync(join(folder, name), 'utf8').split('\n')[0].split(',');

test('a sweep over stacks has the figures of its runs, paired with the first stack', async (t) => {
  const { stacks, scenario, outDir } = setUp(t);
  const result = await sweep(scenario, { vary: { 'routing.stack': stacks }, runs: 2, workers: 0, outDir });
  const alone = await run(withOverrides(scenario, { 'routing.stack': stacks[1] }));
  t.true(alone.drops.noRoute > 0);
  t.like(result.runs[2], {
    fingerprint: alone.fingerprint,
    deliveryRatio: alone.deliveryRatio,
    meanDelaySeconds: alone.delaySeconds.mean,
    macSent: alone.mac.sent,
    droppedNoRoute: alone.drops.noRoute,
    unicastLostCollided: alone.frames.unicast.lost.collided,
    meanMilliwatts: alone.energy.meanMilliwatts,
    'reported.rank.mean': 3,
    'reported.rank.sum': 9,
  });
  t.is(result.summary[0]['reported.rank.max'], null);
  t.is(result.summary[1]['reported.rank.max'].mean, 6);
  const ratios = result.runs.map(({ deliveryRatio }) => deliveryRatio);
  const { difference } = result.differences.find(({ metric }) => metric === 'deliveryRatio');
  t.true(Math.abs(difference.mean - (ratios[2] + ratios[3] - ratios[0] - ratios[1]) / 2) < 1e-12);
  t.deepEqual(loadSweep(outDir).runs, result.runs);
  t.deepEqual(headerOf(outDir, 'runs.csv').slice(6, 10), ['inNetwork', 'dropped', 'deliveryRatio', 'meanDelaySeconds']);
  t.deepEqual(headerOf(outDir, 'summary.csv').slice(-3), ['reported.rank.nodesHigh', 'failed', 'precisionReached']);
  t.regex(sweepView(result), /deliveryRatio +95% interval +meanDelaySeconds/);
  const page = readFileSync((await report(outDir)).file, 'utf8');
  t.regex(page, /Delivery ratio relative to /);
  t.regex(page, /droppedNoRoute/);
  t.notRegex(page, /ADORP/);
});

test('a precision is about the delivery ratio, or a metric that the radio has', async (t) => {
  const { scenario, stacks } = setUp(t);
  const options = { precision: 0.5, runs: 2, maxRuns: 2, workers: 0 };
  t.is((await sweep(scenario, options)).study.precision.metric, 'deliveryRatio');
  const set = { 'routing.stack': stacks[1] };
  t.true((await sweep(scenario, { ...options, set, precisionOf: 'reported.rank.sum' })).summary[0].precisionReached);
  const refusals = [
    [scenario, 'adorp', /only on the ideal radio/],
    [scenario, 'reported.rank', /reported\.NAME\.mean/],
    [TINY, 'macSent', /only on a packet radio/],
  ];
  for (const [input, precisionOf, message] of refusals)
    await t.throwsAsync(sweep(input, { ...options, precisionOf }), { message });
});

test('a stack that no node would run is refused', async (t) => {
  const { scenario, stacks } = setUp(t);
  const set = { 'routing.groups': [{ stack: stacks[0] }] };
  await t.throwsAsync(sweep(scenario, { set, vary: { 'routing.stack': stacks } }), { message: /no node would run/ });
});

for (const [role, overridesFor] of Object.entries({
  'every node': (stack) => ({ 'routing.stack': stack }),
  'a group': (stack) => ({ 'routing.groups': [{ stack, nodes: ['0'] }] }),
  'a group that this seed leaves empty': (stack) => ({ 'routing.groups': [{ stack, fraction: 1e-6 }] }),
  'a listed node': (stack) => ({ 'topology.nodes.2.stack': stack }),
})) {
  test(`a change in the stack of ${role} breaks a resume`, async (t) => {
    const { scenario, stacks, outDir } = setUp(t);
    const options = { set: overridesFor(stacks[1]), runs: 1, workers: 0, outDir };
    await sweep(scenario, options);
    appendFileSync(stacks[1], '\nglobalThis.isChanged = true;');
    await t.throwsAsync(sweep(scenario, options), { message: /halving\.js, or a file that it uses, has changed/ });
  });
}

test('a stack travels through the queue, and runs only with permission', async (t) => {
  const { scenario } = setUp(t);
  const plan = await planRun(scenario);
  const parcel = JSON.parse(JSON.stringify(pack(plan, await inputsOf(plan, {}))));
  t.throws(() => unpack(parcel, { allowExec: true }), { message: /the stack .* lacks --allow-code/ });
  const { measures } = await perform(unpack(parcel, { allowCode: true }));
  t.is(measures.fingerprint, (await run(scenario)).fingerprint);
});

test('the probe refuses a packet radio', async (t) => {
  const { scenario } = setUp(t);
  await t.throwsAsync(probe(scenario), { message: /radio\.model.* on the ideal radio, not on ieee802154/ });
});

test('a layout has the zone of its run', async (t) => {
  const { scenario } = setUp(t);
  t.is(describeLayout(scenario).zoneRadius, (await planRun(scenario)).network.zoneRadius);
});
