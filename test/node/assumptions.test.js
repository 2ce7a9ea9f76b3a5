import test from 'ava';
import bessel from 'bessel';
import { checkAgent, createEmulation, decisionAt, ladder, probe, readTrace, run, score } from 'wanet';
import { near, nearShare } from '../support/expect.js';
import { listed, PAPER, small, torus, traced } from '../support/scenarios.js';

const PAIR = [
  [0, 0],
  [1.3, 0],
];
const STILL = {
  slots: 100,
  warmupSlots: 0,
  'channel.snrDb': 30,
  'channel.fading.dopplerHz': 0,
  'knowledge.pilotSymbols': 'perfect',
  'routing.zoneRadius': 5,
  'traffic.model': 'none',
};
/** Tables hold gains in single precision. */
const SINGLE = 1e-6;

/** What node 0 last made of node 1, by the path-loss exponent that it assumes. */
async function lastSight(t, overrides, alpha = 4) {
  const { decisions } = await traced(t, listed(PAIR, { ...STILL, ...overrides }));
  const { belief, truth } = decisions.findLast(({ node }) => node === 0);
  const distance = Math.hypot(belief.dx[0], belief.dy[0]);
  return { distance, signal: belief.gain[0] * distance ** -alpha, trueSignal: truth.gain[0] * 1.3 ** -4 };
}

for (const mode of ['beacons', 'discovery', 'ideal']) {
  test(`with ${mode}, neither a wrong position nor a wrong α changes the measured signal`, async (t) => {
    const faults = [{ type: 'position-error', sigma: 0.5 }];
    const misplaced = await lastSight(t, { 'knowledge.mode': mode, faults });
    t.true(Math.abs(misplaced.distance - 1.3) > 0.05);
    nearShare(t, misplaced.signal, misplaced.trueSignal, SINGLE);
    const mistaken = await lastSight(t, { 'knowledge.mode': mode, 'knowledge.assume.alpha': 2.5, faults }, 2.5);
    nearShare(t, mistaken.signal, mistaken.trueSignal, SINGLE);
  });

  test(`with ${mode}, csi-quantize rounds the power, wherever the nodes think they are`, async (t) => {
    const faults = [
      { type: 'csi-quantize', stepDb: 3 },
      { type: 'position-error', sigma: 0.5 },
    ];
    const { signal, trueSignal } = await lastSight(t, { 'knowledge.mode': mode, faults });
    near(t, 10 * Math.log10(signal), 3 * Math.round((10 * Math.log10(trueSignal)) / 3), 10 * SINGLE);
  });
}

test('discovery gives the true signal of a neighbour whose last heard position is out of date', async (t) => {
  const faults = [{ type: 'position-error', sigma: 0.3, everySlots: 1 }];
  const { signal, trueSignal } = await lastSight(t, { 'knowledge.mode': 'discovery', faults });
  nearShare(t, signal, trueSignal, SINGLE);
});

async function toldNetwork(overrides) {
  const emulation = await createEmulation(small(overrides), { workers: 0 });
  const { network } = await emulation.knowledgeOf(0);
  await emulation.close();
  return network;
}

test('agents are told the share of slots in which idle neighbours transmit', async (t) => {
  const mac = { pTx: 0.3, idleShare: 0.1 };
  t.is((await toldNetwork({ mac, 'traffic.model': 'none' })).pTx, 0.03);
  t.is((await toldNetwork({ mac, 'traffic.model': 'poisson' })).pTx, 0.03);
  t.is((await toldNetwork({ mac })).pTx, 0.3, 'a saturated node is never idle');
  t.true((await toldNetwork({ mac: { idleShare: 0 }, 'traffic.model': 'poisson' })).pTx > 0);
});

test('the threshold is tuned for the air that the nodes are told of', async (t) => {
  const tunedFor = async (overrides) =>
    (await run(small({ ...PAPER, slots: 1, 'routing.agent': 'threshold', ...overrides }))).scenario.routing.thresholdDb;
  const truthful = await tunedFor({ 'mac.pTx': 0.03 });
  t.is(await tunedFor({ mac: { pTx: 0.3, idleShare: 0.1 } }), truthful);
  t.is(await tunedFor({ 'mac.pTx': 0.3, 'knowledge.assume.pTx': 0.03 }), truthful);
  t.true((await tunedFor({ 'mac.pTx': 0.3 })) > truthful + 6);
});

const WRONG = { alpha: 3, density: 5, pTx: 0.6, dopplerHz: 70 };

test('assumptions reach the agent, and leave the air and the zone alone', async (t) => {
  const { alpha, density, pTx } = WRONG;
  t.deepEqual(await toldNetwork({ 'knowledge.assume': WRONG }), { ...(await toldNetwork()), alpha, density, pTx });
  const fingerprintOf = async (overrides) => (await run(small(overrides))).fingerprint;
  const nn = { 'routing.agent': 'nn' };
  t.is(await fingerprintOf({ ...nn, 'knowledge.assume': WRONG }), await fingerprintOf(nn));
  const truth = { alpha: 4, density: 1, pTx: 0.15, dopplerHz: 8 };
  const aged = { 'routing.agent': 'nbo-aged' };
  t.is(await fingerprintOf({ ...aged, 'knowledge.assume': truth }), await fingerprintOf(aged));
});

test('a node ages its gains by the assumed Doppler frequency, and a trace rescores as the node did', async (t) => {
  const overrides = {
    ...STILL,
    'channel.fading': { model: 'iid' },
    'routing.agent': 'nbo-aged',
    'knowledge.assume': WRONG,
  };
  const { decisions, file } = await traced(t, listed(PAIR, overrides));
  const informed = decisions.filter(({ belief }) => belief.address.length > 0);
  t.true(informed.length > 10);
  for (const { belief } of informed) {
    near(t, belief.correlation[0], Math.abs(bessel.besselj(2 * Math.PI * 0.07 * belief.ageSlots[0], 0)), 1e-12);
  }
  const { node, slot, scores } = informed.at(-1);
  const rescored = await score(decisionAt(readTrace(file), node, slot).knowledge, 'nbo-aged');
  nearShare(t, Object.values(rescored.scores)[0], scores[0], 1e-9);
});

test('the probe and the agent check tell the agent the assumptions, and judge it by the truth', async (t) => {
  // nbo depends on them only through γ, which is the same for a fifth of the density and five times p.
  const sameGamma = { density: 0.2, pTx: 0.75 };
  const [truthful, harmless, harmful] = [{}, sameGamma, { pTx: 0.001, alpha: 3 }].map((assume) =>
    torus(100, { 'knowledge.assume': assume }),
  );
  const probed = async (scenario) => (await probe(scenario, { agents: ['nbo', 'nn'], trials: 400 })).adorp;
  const checked = async (scenario) => (await checkAgent('nbo', { scenario, trials: 100 })).measures;
  t.deepEqual(await probed(harmless), await probed(truthful));
  const [wrong, right] = [await probed(harmful), await probed(truthful)];
  t.deepEqual(wrong.nn, right.nn);
  t.true(wrong.nbo.ci95[1] < right.nbo.ci95[0]);
  t.true((await checked(harmful)).shareOfSo.ci95[1] < 0.8);
});

test('the ladder prices shadowing and wrong beliefs, each in its own step only', async (t) => {
  const rungsWith = async (overrides) =>
    (await ladder(small({ slots: 60, warmupSlots: 20, 'traffic.model': 'none', ...overrides }), { runs: 1 })).agents
      .nbo;
  const [truthful, mistaken] = [await rungsWith({}), await rungsWith({ 'knowledge.assume.pTx': 0.001 })];
  t.deepEqual(mistaken.slice(0, -1), truthful);
  t.is(mistaken.at(-1).step, 'wrong beliefs');
  t.true(mistaken.at(-1).cost.mean > 0.1);
  const [ideal, shadowed] = await rungsWith({ 'channel.shadowing.sigmaDb': 6 });
  t.deepEqual(ideal, truthful[0]);
  t.is(shadowed.step, 'shadowing');
  t.true(shadowed.shareOfIdeal.mean > 1.1, 'with ideal knowledge nbo gains a third, by picking lucky links');
});

test('a misspelt or impossible assumption is refused', async (t) => {
  await t.throwsAsync(async () => run(small({ 'knowledge.assume.doppler': 8 })), { message: /dopplerHz/ });
  await t.throwsAsync(async () => run(small({ 'knowledge.assume.alpha': 2 })), { message: /knowledge\.assume\.alpha/ });
});

test('an age-aware agent says that it knows of no shadowing', async (t) => {
  const isWarned = async (agent, sigmaDb) => {
    const { warnings } = await run(
      small({ slots: 1, warmupSlots: 0, 'routing.agent': agent, 'channel.shadowing': { sigmaDb } }),
    );
    return warnings.some((warning) => warning.includes('nbo-learned learns it'));
  };
  t.deepEqual(
    [await isWarned('nso-aged', 6), await isWarned('nso-aged', 0), await isWarned('nbo', 6)],
    [true, false, false],
  );
});
