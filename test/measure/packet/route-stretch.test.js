import test from 'ava';
import { BestPaths } from '#src/measure/packet/stretch/best-paths.js';
import { bitErrorRate } from '#src/radios/phys/oqpsk.js';
import { near, nearShare } from '../../support/expect.js';
import { distanceForSnr, runStack, SNR_AT_1M_DB } from '../../support/packets.js';

/** Every message goes along `options.path`. */
const byPath = (node) => {
  const next = node.options.path[node.options.path.indexOf(node.address) + 1];
  const pass = ({ bytes }) => (next === undefined ? node.deliver(bytes) : node.send(next, bytes));
  return { onMessage: pass, onFrame: pass };
};

async function stretchOf(t, xs, path, overrides) {
  const traffic = { flows: [{ from: '0', to: String(path.at(-1)), everySeconds: 0.2 }] };
  const settings = { seconds: 4, traffic, 'routing.options.path': path, ...overrides };
  const points = xs.map((x) => [x, 0]);
  return (await runStack(t, byPath, points, settings, { workers: 0 })).routeStretch;
}

/** Of a frame of 32 + 11 bytes and an acknowledgement of 5, each behind 6 of the PHY's. No radio locks below −5 dB. */
const chanceAt = (snr) => (snr < 10 ** -0.5 ? 0 : (1 - bitErrorRate(snr)) ** (8 * (49 + 11)));
const snrAt = (metres) => 10 ** (SNR_AT_1M_DB / 10) / metres ** 3;

test('three sure hops where one would do have the stretch 3', async (t) => {
  t.like(await stretchOf(t, [0, 5, 10, 15], [0, 1, 2, 3]), { mean: 3, p50: 3, p90: 3, max: 3, whyNull: null });
  t.like(await stretchOf(t, [0, 5, 10, 15], [0, 3]), { mean: 1, p90: 1 });
});

test('one weak hop costs its expected transmissions, against two sure ones', async (t) => {
  const far = distanceForSnr(-1.5);
  const { mean } = await stretchOf(t, [0, far / 2, far], [0, 2]);
  t.true(1 / chanceAt(snrAt(far)) > 2.5);
  nearShare(t, mean, 1 / chanceAt(snrAt(far)) / 2, 0.002);
});

test('a link’s cost is averaged over Rayleigh fading, with one fade for a frame and its acknowledgement', async (t) => {
  const far = distanceForSnr(-1);
  const quantiles = Array.from({ length: 4000 }, (_, step) => -Math.log((step + 0.5) / 4000));
  const costAt = (metres) => 4000 / quantiles.reduce((sum, gain) => sum + chanceAt(gain * snrAt(metres)), 0);
  const channel = { 'channel.fading': { model: 'jakes', dopplerHz: 3 } };
  const { mean } = await stretchOf(t, [0, far / 2, far], [0, 2], channel);
  t.true(costAt(far) > 2 * costAt(far / 2));
  nearShare(t, mean, costAt(far) / (2 * costAt(far / 2)), 0.005);
});

test('the best path avoids a node while it is down, and takes each node’s own power', async (t) => {
  const xs = [0, 60, 120, 40, 80];
  const faults = [{ type: 'crash', nodes: ['1'], fromSeconds: 2 }];
  const { timeline } = await stretchOf(
    t,
    xs.map((x) => 1.2 * x),
    [0, 3, 4, 2],
    { faults, 'measure.windowSeconds': 2, 'radio.sensitivityDbm': -103 },
  );
  near(t, timeline[0].mean, 3 / 2, 1e-6);
  near(t, timeline[1].mean, 1, 1e-6);
  const loudEnds = { 'radio.groups': [{ nodes: ['0', '2'], txPowerDbm: 20 }] };
  near(t, (await stretchOf(t, [0, 70, 140], [0, 1, 2], loudEnds)).mean, 2, 1e-6);
});

test('a path over a link that only works one way has no stretch, and says why', async (t) => {
  const stretch = await stretchOf(t, [0, 200], [0, 1], { 'radio.groups': [{ nodes: ['0'], txPowerDbm: 20 }] });
  t.like(stretch, { mean: null, messages: 0 });
  t.true(stretch.leftOut.noLink > 10);
  t.regex(stretch.whyNull, /no two-way link/);
});

test('the search agrees with Floyd and Warshall on random graphs, to the nearer of two sinks', (t) => {
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const nodes = [...Array(12).keys()];
  for (let graph = 0; graph < 20; graph++) {
    const costs = nodes.map((from) =>
      nodes.map((to) => (from === to ? 0 : random() < 0.2 ? 1 + Math.floor(9 * random()) : Infinity)),
    );
    const linksInto = (to) =>
      new Map(nodes.filter((from) => from !== to && costs[from][to] < Infinity).map((from) => [from, costs[from][to]]));
    const best = costs.map((row) => [...row]);
    for (const via of nodes)
      for (const row of best) for (const to of nodes) row[to] = Math.min(row[to], row[via] + best[via][to]);
    const search = new BestPaths([0, 1], linksInto, () => true);
    t.deepEqual(
      nodes.map((node) => search.costFrom(node)),
      best.map(([first, second]) => Math.min(first, second)),
    );
  }
});
