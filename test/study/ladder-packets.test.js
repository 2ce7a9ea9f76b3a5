import { readFileSync } from 'node:fs';
import test from 'ava';
import { ladder, report, run, withOverrides } from 'wanet';
import { near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { packetScenario, runStack, stackFile } from '../support/packets.js';

const PAIR = [
  [0, 0],
  [2, 0],
];
const FADING = { 'channel.fading': { model: 'jakes', dopplerHz: 0.3 } };

/** Node 1 broadcasts every second. Node 0 looks it up half a second later, logs that, and sends to it. */
const looksUp = (node) => ({
  onStart: () => node.setTimer(0, node.address === 1 ? 1e6 : 1.5e6),
  onTimer() {
    if (node.address === 0) node.log(JSON.stringify(node.neighbour(1)));
    node.send(node.address === 1 ? -1 : 1, new Uint8Array(1));
    node.setTimer(0, 1e6);
  },
});

test('with ideal knowledge a neighbour reads as it is now, past the chip but not past a fault', async (t) => {
  const settings = { seconds: 10, ...FADING, 'knowledge.mode': 'ideal', 'radio.chip': 'cc2420' };
  const { logs, knowledge, warnings } = await runStack(t, looksUp, PAIR, settings);
  const [{ frames }] = knowledge.histories;
  t.is(logs[0].length, 9);
  for (const [index, { rssiDbm, ageUs }] of logs[0].entries()) {
    t.is(ageUs, 0);
    near(t, rssiDbm, frames[index][2], 0.3);
  }
  t.true(knowledge.meanAgeSeconds < 0.003);
  t.regex(warnings.join(), /none of the errors of the chip's RSSI/);
  const late = await runStack(t, looksUp, PAIR, { ...settings, faults: [{ type: 'csi-delay', seconds: 1 }] });
  for (const [index, { rssiDbm }] of late.logs[0].slice(1).entries()) near(t, rssiDbm, logs[0][index].rssiDbm, 1e-3);
});

test('a packet radio’s ladder adds frames, the chip, beliefs and faults, and ends at the scenario', async (t) => {
  const scenario = packetScenario(PAIR, {
    seconds: 20,
    ...FADING,
    'routing.stack': stackFile(t, looksUp),
    'radio.chip': 'cc2420',
    'knowledge.assume.alpha': 4,
    faults: [{ type: 'rssi-noise', sigmaDb: 20 }],
  });
  const result = await ladder(scenario, { metric: 'gainErrorDb', runs: 2, workers: 0 });
  const [rungs] = Object.values(result.agents);
  t.deepEqual(
    rungs.map(({ step }) => step),
    ['true knowledge', 'learnt from frames', "the chip's RSSI", 'wrong beliefs', 'faults'],
  );
  const errorOf = async (overrides) => {
    const runs = await Promise.all(result.seeds.map((seed) => run(withOverrides(scenario, { ...overrides, seed }))));
    return (runs[0].knowledge.gainErrorDb + runs[1].knowledge.gainErrorDb) / 2;
  };
  const [ideal, learnt, , believed, whole] = rungs.map(({ value }) => value.mean);
  t.true(ideal < 0.3);
  near(t, learnt, await errorOf({ 'radio.chip': null, faults: [] }), 1e-9);
  near(t, whole, await errorOf({}), 1e-9);
  near(t, rungs[4].cost.mean, (whole - believed) / ideal, 1e-9);
  const folder = folderWith(t, { 'ladder.json': JSON.stringify(result) });
  t.regex(readFileSync((await report(folder)).file, 'utf8'), /\+ the chip&#39;s RSSI/);
});

test('a ladder says when its metric cannot be had, and refuses what means nothing on a packet radio', async (t) => {
  const scenario = packetScenario(PAIR, { 'routing.stack': stackFile(t, () => ({})) });
  const { agents, warnings, metric } = await ladder(scenario, { runs: 1, workers: 0 });
  t.is(metric, 'deliveryRatio');
  t.like(Object.values(agents)[0], [{ value: null }, { value: null, cost: null }]);
  t.regex(warnings.join('\n'), /true knowledge reached no node[\s\S]*2 of 2 runs have no deliveryRatio/);
  await t.throwsAsync(ladder(scenario, { metric: 'eer' }), { message: /only on the ideal radio/ });
  await t.throwsAsync(ladder(scenario, { beaconShare: 0.1 }), { message: /its beacons are frames/ });
  t.throws(() => withOverrides(scenario, { 'knowledge.mode': 'discovery' }), { message: /in place of discovery/ });
});

test('a ladder’s share has width though nothing was lost, and a few drawn networks are warned of', async (t) => {
  const traffic = { flows: [{ from: 0, to: 1, everySeconds: 0.1, count: 10 }] };
  const settings = { seconds: 2, warmupSeconds: 2, 'routing.stack': 'geographic', traffic };
  const climb = (overrides) => ladder(packetScenario(PAIR, { ...settings, ...overrides }), { runs: 2, workers: 0 });
  const { agents, warnings } = await climb({});
  const [[{ value }]] = Object.values(agents);
  t.like(value, { mean: 1, ci95: { 1: 1 } });
  near(t, value.ci95[0], 0.025 ** (1 / 20), 1e-6);
  t.deepEqual(warnings, []);
  t.regex((await climb({ 'channel.shadowing.sigmaDb': 2 })).warnings.join(), /each seed draws another network/);
});
