import { probe } from 'wanet';
import { near, SIGMAS } from '../support/expect.js';
import { referenceAdorp } from '../support/reference.js';
import { torus } from '../support/scenarios.js';

export const POINTS = [
  { alpha: 4, pTx: 0.15 },
  { alpha: 3, pTx: 0.25 },
  { alpha: 3, pTx: 0.01 },
  { alpha: 4, zoneNodes: 2 },
  { alpha: 3, snrDb: -10 },
  { alpha: 4, correlation: 0.7 },
];

export const scenarioAt = ({ alpha = 4, pTx = 0.15, zoneNodes = 30, snrDb = null }) =>
  torus(300, { 'channel.alpha': alpha, 'mac.pTx': pTx, 'routing.zoneNodes': zoneNodes, 'channel.snrDb': snrDb });

export async function matchesReference(t, point, trials) {
  const rows = referenceAdorp(point);
  const { adorp } = await probe(scenarioAt(point), {
    agents: Object.keys(rows),
    trials,
    correlation: point.correlation,
  });
  for (const [agent, row] of Object.entries(rows)) {
    const standardError = (adorp[agent].ci95[1] - adorp[agent].mean) / 1.96;
    near(t, adorp[agent].mean, row.adorp, SIGMAS * Math.hypot(standardError, row.standardError), agent);
  }
}
