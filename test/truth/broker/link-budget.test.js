import test from 'ava';
import { run } from 'wanet';
import { meanIs, near, nearShare } from '../../support/expect.js';
import { groupBy, pair, STEADY, sumOf } from '../../support/links.js';
import { listed, torus, traced } from '../../support/scenarios.js';

const X = [0, 0.1, 1.5, 2.2, 0.7, 3];
const Y = [0, 0.2, 0.3, 1.9, 1.6, 0.4];
const POINTS = X.map((x, node) => [x, Y[node]]);
const distance = (a, b) => Math.hypot(X[a] - X[b], Y[a] - Y[b]);

/** Six nodes that all lie in each other's zones, and the signal and the disturbance of any link in any slot. */
async function sixNodes(t, alpha, overrides) {
  const settings = { 'channel.alpha': alpha, 'channel.snrDb': 13, 'channel.minDistance': 0.4, 'mac.pTx': 0.25 };
  const scenario = listed(POINTS, { ...STEADY, ...settings, slots: 150, 'routing.zoneRadius': 5, ...overrides });
  const trace = await traced(t, scenario);
  const bySlot = groupBy(trace.transmissions, ({ slot }) => slot);
  const sendersIn = (slot) => bySlot.get(slot).map(({ node }) => node);
  const signal = (from, to) => Math.max(0.4, distance(from, to)) ** -alpha;
  const disturbance = (slot, from, to) =>
    10 ** -1.3 + sumOf(sendersIn(slot), (other) => (other === from ? 0 : signal(other, to)));
  return { ...trace, sendersIn, signal, disturbance };
}

for (const alpha of [2.5, 3, 4]) {
  test(`at α = ${alpha} every SINR and rate is the one worked out by hand, with both limits and the beacon's share`, async (t) => {
    const overrides = { 'channel.maxSinrDb': 20, 'mac.beaconShare': 0.3, 'routing.agent': 'nn' };
    const { transmissions, sendersIn, signal, disturbance } = await sixNodes(t, alpha, overrides);
    for (const { slot, node, relay, sinr, rate } of transmissions) {
      if (relay === null || sendersIn(slot).includes(relay)) {
        t.deepEqual([sinr, rate], [null, 0]);
        continue;
      }
      const expected = Math.min(100, signal(node, relay) / disturbance(slot, node, relay));
      nearShare(t, sinr, expected, 1e-9);
      nearShare(t, rate, 0.7 * Math.log2(1 + expected), 1e-9);
    }
    t.true(transmissions.some(({ sinr }) => sinr === 100));
  });
}

test('exactly the beacons whose SINR reaches the header threshold are heard', async (t) => {
  const overrides = { 'knowledge.headerSinrDb': -4 };
  const { result, transmissions, sendersIn, signal, disturbance } = await sixNodes(t, 3, overrides);
  const hearers = ({ slot, node }) =>
    [...POINTS.keys()].filter(
      (other) => !sendersIn(slot).includes(other) && signal(node, other) / disturbance(slot, node, other) >= 10 ** -0.4,
    ).length;
  t.is(result.transmissions.beaconsHeard, sumOf(transmissions, hearers));
});

for (const pilotSymbols of [1, 5]) {
  test(`${pilotSymbols} pilot symbols leave noise of variance v = (J + σ²)/(L r^−α), as the node is told`, async (t) => {
    const overrides = { 'knowledge.pilotSymbols': pilotSymbols, slots: 600 };
    const { decisions, signal, disturbance } = await sixNodes(t, 3, overrides);
    const errors = new Map();
    for (const { slot, node, belief } of decisions) {
      for (const [index, neighbour] of belief.address.entries()) {
        const heardSlot = slot - belief.ageSlots[index];
        const v = disturbance(heardSlot, neighbour, node) / (pilotSymbols * signal(neighbour, node));
        near(t, belief.correlation[index], 1 / Math.sqrt(1 + v), 1e-6);
        // |1 + n|²/(1 + v) has mean 1 and variance (2v + v²)/(1 + v)².
        errors.set(`${node} ${neighbour} ${heardSlot}`, ((belief.gain[index] - 1) * (1 + v)) ** 2 / (2 * v + v * v));
      }
    }
    t.true(errors.size > 500);
    meanIs(t, [...errors.values()], 1);
  });
}

test('a link budget gives the SNR at one metre', async (t) => {
  const linkBudget = { txPowerDbm: -7, lossAt1mDb: 41, noiseFloorDbm: -65 };
  const { transmissions } = await traced(t, pair({ slots: 30, 'channel.linkBudget': linkBudget }));
  nearShare(t, transmissions.find(({ sinr }) => sinr).sinr, 10 ** 1.7, 1e-9);
});

test('a speed and a carrier give the Doppler frequency, and with the slot the correlation over an age', async (t) => {
  const fading = { model: 'jakes', carrierHz: 2.4e9, speed: 1.5 };
  const overrides = { 'channel.fading': fading, slotSeconds: 0.004, slots: 60, 'knowledge.pilotSymbols': 'perfect' };
  const { result, decisions } = await traced(t, pair(overrides));
  near(t, result.network.dopplerHz, 12.00831, 1e-5);
  const besselJ0 = (x) => sumOf([...Array(50).keys()], (k) => Math.cos(x * Math.sin((Math.PI * k) / 50))) / 50;
  for (const { ageSlots, correlation } of decisions.slice(10).map(({ belief }) => belief))
    near(t, correlation[0], Math.abs(besselJ0(2 * Math.PI * 12.00831 * 0.004 * ageSlots[0])), 1e-5);
});

test('a zone of N nodes has the radius √(N/πλ), and an entry lasts 75 beacons', async (t) => {
  const overrides = { slots: 1, 'topology.poisson.density': 4, 'routing.zoneNodes': 7, 'mac.pTx': 0.25 };
  const { network, scenario } = await run(torus(50, { ...STEADY, ...overrides }));
  near(t, network.zoneRadius, 0.746353, 1e-6);
  t.is(scenario.knowledge.expirySlots, 300);
});
