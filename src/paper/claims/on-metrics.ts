import { fromDecibels } from '../../math/radio.js';
import { METRIC_P_VALUES, METRIC_SIGNALS_DB, narrowMetrics } from '../findings.js';
import { decibels } from './cases.js';
import type { ClaimTest } from './claim.js';
import type { Case } from './verdict.js';

/** Both metrics are computed, not sampled, so these have no interval. */
function excessAt(signalDb: number): Case[] {
  return METRIC_P_VALUES.map((pTx) => {
    const { nbo, nso } = narrowMetrics(pTx);
    const mean = 100 * (nbo(fromDecibels(signalDb)) / nso(fromDecibels(signalDb)) - 1);
    return { at: `p = ${pTx}, S = ${decibels(signalDb)}`, estimate: { mean, ci95: [mean, mean] } };
  });
}

export function metricTests(): ClaimTest[] {
  const measure = 'NBO’s metric above NSO’s';
  return [
    {
      id: 'metric-strong',
      claim: 'NBO weighs strong signals more than NSO does',
      measure,
      cases: excessAt(Math.max(...METRIC_SIGNALS_DB)),
      accepted: [0, null],
    },
    {
      id: 'metric-weak',
      claim: 'NBO weighs weak signals less than NSO does',
      measure,
      cases: excessAt(Math.min(...METRIC_SIGNALS_DB)),
      accepted: [null, 0],
    },
  ];
}
