import test from 'ava';
import { run } from 'wanet';
import { meanIs, nearShare, runAdorpIs } from '../../support/expect.js';
import { referenceAdorp } from '../../support/reference.js';
import { listed, PAPER, torus, traced } from '../../support/scenarios.js';

/** E log₂(1 + SINR) = ∫ P(SINR > θ) dθ/(1 + θ)/ln 2, with P = e^(−θσ²/m) Π (1 − p + p/(1 + θ m_k/m)) under Rayleigh. */
function meanRate(signal, interferers, pTx, noise) {
  let sum = 0;
  for (let log = -20; log < 25; log += 0.01) {
    const threshold = Math.exp(log);
    const clear = interferers.reduce((chance, mean) => chance * (1 - pTx + pTx / (1 + (threshold * mean) / signal)), 1);
    sum += (0.01 * threshold * clear * Math.exp((-threshold * noise) / signal)) / (1 + threshold);
  }
  return sum / Math.LN2;
}

for (const alpha of [2.5, 3, 4]) {
  test(`at α = ${alpha}, ADORP of a small layout is the closed form, with interferers in and out of the zone`, async (t) => {
    const points = [
      [0, 0],
      [1, 0],
      [2.5, 0.5],
      [4, 3],
      [5, 3.5],
    ];
    const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    const pTx = 0.3;
    let expected = 0;
    for (const sender of points) {
      const [relay, ...rest] = points
        .filter((other) => other !== sender)
        .sort((a, b) => distance(a, sender) - distance(b, sender));
      const rate = meanRate(
        distance(sender, relay) ** -alpha,
        rest.map((other) => distance(other, relay) ** -alpha),
        pTx,
        0.01,
      );
      expected += (pTx * (1 - pTx) * distance(sender, relay) * rate) / 10;
    }
    const overrides = {
      'channel.alpha': alpha,
      'channel.snrDb': 20,
      'mac.pTx': pTx,
      'routing.agent': 'nn',
      'routing.zoneRadius': 2,
    };
    runAdorpIs(t, await run(listed(points, { ...PAPER, ...overrides, 'topology.area': 10, slots: 30_000 })), expected);
  });
}

test('alone on the air, SINR is the true gain times the path loss over the noise; and radios are half duplex', async (t) => {
  const scenario = listed(
    [
      [0, 0],
      [2, 0],
    ],
    { 'channel.snrDb': 30, 'mac.pTx': 0.4, slots: 300, 'routing.zoneRadius': 3 },
  );
  const { decisions, transmissions } = await traced(t, scenario);
  for (const { slot, node, relay, sinr } of transmissions.filter((record) => record.relay !== null)) {
    const { truth } = decisions.find((decision) => decision.slot === slot && decision.node === node);
    if (transmissions.some((other) => other.slot === slot && other.node === relay)) t.is(sinr, null);
    else nearShare(t, sinr, (1000 * truth.gain[0]) / 16, 1e-9);
  }
});

test('without noise a lone transmitter gets the greatest SINR', async (t) => {
  const { transmissions } = await traced(
    t,
    listed(
      [
        [0, 0],
        [1, 0],
      ],
      { ...PAPER, slots: 100, 'channel.maxSinrDb': 60 },
    ),
  );
  t.deepEqual([...new Set(transmissions.map(({ sinr }) => sinr))].filter(Boolean), [1e6]);
});

test('a pilot estimate has the correlation that the node is told', async (t) => {
  const scenario = torus(300, {
    slots: 1,
    'knowledge.pilotSymbols': 1,
    'channel.fading.dopplerHz': 0,
    'traffic.model': 'none',
  });
  const { decisions } = await traced(t, scenario, { trace: { fromSlot: 170 } });
  const lastByNode = [...new Map(decisions.map((decision) => [decision.node, decision])).values()];
  // Given the true gain g, the estimate has mean c²g + 1 − c².
  const errors = lastByNode.flatMap(({ belief, truth }) =>
    belief.gain.map((gain, index) => gain - (belief.correlation[index] ** 2 * (truth.gain[index] - 1) + 1)),
  );
  meanIs(t, errors, 0);
  t.true(
    errors.some((error) => Math.abs(error) > 1),
    'one pilot symbol is noisy',
  );
});

test('a torus of 100 nodes stands for the plane at α = 3, where leaving the far interference out would add 14%', async (t) => {
  const adorps = [];
  for (let seed = 1; seed <= 30; seed++) {
    adorps.push((await run(torus(100, { ...PAPER, seed, slots: 150, 'channel.alpha': 3 }))).adorp.mean);
  }
  // With an exact count a node has 99 others around it, not 100: half a percent of ADORP.
  meanIs(t, adorps, referenceAdorp({ alpha: 3 }).nbo.adorp, '', 0.005 * 0.214);
});

test('a relay that has left the zone still receives, also when far transmitters are grouped', async (t) => {
  const overrides = { slots: 60, warmupSlots: 60, mobility: { model: 'home', variance: 40 }, 'traffic.model': 'none' };
  const on = (interference) => run(torus(800, { ...overrides, 'channel.interference': interference }));
  const { transmissions } = await on('aggregated');
  t.is(transmissions.sent, (await on('exact')).transmissions.sent, 'each transmission is settled once');
  t.true(transmissions.received > 0.8 * transmissions.withRelay);
});
