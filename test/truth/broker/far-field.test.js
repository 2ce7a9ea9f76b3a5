import test from 'ava';
import { readTrace } from 'wanet';
import { meanOf, near, nearShare } from '../../support/expect.js';
import { groupBy, STEADY, sumOf } from '../../support/links.js';
import { torus, traced } from '../../support/scenarios.js';

const ALPHA = 2.5;
const P_TX = 0.2;

/** ∫ r^−α over the plane outside a square of this side, ray by ray. */
function beyondSquare(side) {
  const angles = Array.from({ length: 4000 }, (_, step) => (2 * Math.PI * (step + 0.5)) / 4000);
  const edge = (angle) => side / 2 / Math.max(Math.abs(Math.cos(angle)), Math.abs(Math.sin(angle)));
  return (2 * Math.PI * meanOf(angles.map((angle) => edge(angle) ** (2 - ALPHA)))) / (ALPHA - 2);
}

/** Each reception's interference over the sum by brute force. The plane beyond follows the last 128 slots or so. */
async function sharesOfBruteForce(t, nodeCount, { 'topology.poisson.density': density = 1, ...overrides }) {
  const settings = { 'channel.alpha': ALPHA, 'mac.pTx': P_TX, 'knowledge.mode': 'ideal', 'routing.zoneNodes': 4 };
  const scenario = torus(nodeCount, { ...STEADY, ...settings, 'topology.poisson.density': density, ...overrides });
  const { file, transmissions } = await traced(t, scenario, { workers: 0 });
  const { x, y, period } = readTrace(file).header;
  const gap = (a, b) => Math.min(Math.abs(a - b), (period ?? Number.POSITIVE_INFINITY) - Math.abs(a - b));
  const signal = (from, to) => Math.hypot(gap(x[from], x[to]), gap(y[from], y[to])) ** -ALPHA;
  const beyond = period ? density * beyondSquare(period) : 0;
  const bySlot = groupBy(transmissions, ({ slot }) => slot);
  const shares = [];
  let activity = P_TX;
  for (let slot = 0; slot < overrides.slots; slot++) {
    const frames = bySlot.get(slot) ?? [];
    activity += (frames.length / nodeCount - activity) / 128;
    for (const { node, relay, sinr } of frames.filter((frame) => frame.sinr !== null)) {
      const within = sumOf(frames, (other) => (other.node === node ? 0 : signal(other.node, relay)));
      shares.push(signal(node, relay) / sinr / (within + activity * beyond));
    }
  }
  t.true(shares.length > 100);
  return shares;
}

test('on a torus a listener hears every transmitter the short way round, and the mean of the plane beyond', async (t) => {
  for (const share of await sharesOfBruteForce(t, 30, { slots: 60, 'topology.poisson.density': 3 }))
    near(t, share, 1, 1e-4);
});

for (const wrap of [false, true]) {
  test(`grouped far transmitters give the interference of brute force, ${wrap ? 'on a torus' : 'in a square'}`, async (t) => {
    const overrides = { slots: 2, 'topology.poisson.wrap': wrap, 'channel.interference': 'aggregated' };
    const shares = await sharesOfBruteForce(t, 2000, overrides);
    const errors = shares.map((share) => Math.abs(share - 1));
    // ADORP is promised to 0.5%, and moves by less than half as much as the interference.
    nearShare(t, meanOf(shares), 1, 0.005);
    t.true(meanOf(errors) > 1e-5 && Math.max(...errors) < 0.02, `${meanOf(errors)}`);
  });
}
