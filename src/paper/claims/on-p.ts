import type { Estimate } from '../../math/statistics.js';
import { PEAK_P, POINTS_BY_P, PROPOSED, type ProbePoint, pointWith } from '../design.js';
import { type Findings, pairedRatio, transformed } from '../findings.js';
import { against, byP, casesOf, gain, loss, schemeName, withAlphas } from './cases.js';
import type { ClaimTest } from './claim.js';

/** In percentage points. The paper's figures are rounded, and come from a Monte Carlo SO of unstated precision. */
const LOSS_TOLERANCE = 0.4;
const STATED_LOSSES: [agent: string, alpha: number, percent: number][] = [
  ['bo', 3, 1],
  ['bo', 4, 1.2],
  ['nso', 3, 2.6],
  ['nso', 4, 3.8],
  ['nbo', 3, 2.6],
  ['nbo', 4, 3.8],
];
const AROUND_THE_PEAK = [0.15, PEAK_P, 0.4];

export function pTests(findings: Findings): ClaimTest[] {
  const beats = (other: string): ClaimTest => ({
    id: `above-${other}`,
    claim: `All four schemes beat ${schemeName(other)} at every p`,
    measure: `Gain over ${schemeName(other)}`,
    cases: casesOf(PROPOSED, POINTS_BY_P, byP, against(other, gain, findings)),
    accepted: [0, null],
  });
  return [
    {
      id: 'peak',
      claim: 'The four schemes peak near p = 0.2',
      measure: 'The best p',
      cases: casesOf(
        PROPOSED,
        withAlphas({}),
        ({ alpha }) => `α = ${alpha}`,
        (point, agent) => peakOf(findings, point, agent),
      ),
      accepted: [0.1, 0.3],
      unit: '',
    },
    ...STATED_LOSSES.map(
      ([agent, alpha, percent]): ClaimTest => ({
        id: `loss-${agent}-alpha${alpha}`,
        claim: `${schemeName(agent)} loses ${percent}% at α = ${alpha}`,
        measure: 'Loss against SO',
        cases: casesOf([agent], [pointWith({ alpha, pTx: PEAK_P })], byP, against('so', loss, findings)),
        accepted: [Number((percent - LOSS_TOLERANCE).toFixed(1)), Number((percent + LOSS_TOLERANCE).toFixed(1))],
      }),
    ),
    {
      id: 'nbo-as-nso',
      claim: 'NBO’s loss against NSO is negligible',
      measure: 'Loss against NSO',
      cases: casesOf(['nbo'], POINTS_BY_P, byP, against('nso', loss, findings)),
      accepted: [null, 1],
    },
    {
      id: 'gap-at-low-p',
      claim: 'The gap to SO tends to zero at low p',
      measure: 'Loss against SO',
      cases: casesOf(PROPOSED.slice(1), withAlphas({ pTx: 0.01 }), byP, against('so', loss, findings)),
      accepted: [null, 1],
    },
    beats('threshold'),
    beats('nn'),
  ];
}

/** The top of a parabola in √p, in which the curve is nearly symmetric: where the line through two slopes meets 0. */
function peakOf(findings: Findings, point: ProbePoint, agent: string): Estimate | null {
  const [a, b, c] = AROUND_THE_PEAK.map(Math.sqrt);
  const [first, middle, last] = AROUND_THE_PEAK.map((pTx) => findings.adorp({ ...point, pTx }, agent));
  const rises = first.map((value, batch) => (middle[batch] - value) / (b - a));
  const bends = last.map((value, batch) => rises[batch] - (value - middle[batch]) / (c - b));
  return transformed(pairedRatio(rises, bends), (way) => Math.max(0, (a + b) / 2 + (way * (c - a)) / 2) ** 2);
}
