import test from 'ava';
import { estimateDensity, estimatePTx } from '#agents/nbo-auto.js';
import { near, nearShare } from '../support/expect.js';
import { torus, traced } from '../support/scenarios.js';

test('the density estimate from beacons finds the true density', async (t) => {
  const scenario = torus(600, { slots: 10, warmupSlots: 300, 'traffic.model': 'none', 'topology.poisson.density': 4 });
  const { decisions, result } = await traced(t, scenario, { trace: { fromSlot: 300 } });
  const estimates = decisions.map(({ belief: { dx, dy } }) => {
    const distance = Float64Array.from(dx, (x, index) => Math.hypot(x, dy[index]));
    return estimateDensity({ count: dx.length, distance }, result.network.zoneRadius);
  });
  // One estimate is good to 25%, and the torus holds about 40 independent patches.
  nearShare(t, estimates.reduce((sum, value) => sum + value) / estimates.length, 4, (4 * 0.25) / Math.sqrt(40));
});

test('the estimate of p starts at 0.1 and follows the evidence', (t) => {
  t.is(estimatePTx(0, 0), 0.1);
  near(t, estimatePTx(3000, 10_000), 0.3, 0.001);
});
