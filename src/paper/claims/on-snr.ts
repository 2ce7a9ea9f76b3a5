import { POINTS_BY_SNR, PROPOSED, pointWith, SNRS_DB } from '../design.js';
import { type Findings, pairedRatio, transformed } from '../findings.js';
import { against, bySnr, casesOf, decibels, gain, share } from './cases.js';
import type { ClaimTest } from './claim.js';
import { verdictOf } from './verdict.js';

const NEGLIGIBLE_NOISE: [number, null] = [95, null];

export function snrTests(findings: Findings): ClaimTest[] {
  const optimalAt = (snrDb: number | null): number[] => findings.adorp(pointWith({ snrDb }), 'so');
  const shareAt = (snrDb: number) => share(optimalAt(snrDb), optimalAt(null));
  const [lowestDb, nextDb] = SNRS_DB;
  const slope = transformed(
    pairedRatio(optimalAt(nextDb), optimalAt(lowestDb)),
    (ratio) => (10 * Math.log10(ratio)) / (nextDb - lowestDb),
  );
  const enoughDb = SNRS_DB.find((snrDb) => verdictOf(shareAt(snrDb), NEGLIGIBLE_NOISE) === 'holds');
  return [
    {
      id: 'linear-at-low-snr',
      claim: 'At low SNR, ADORP rises linearly with it',
      measure: 'SO’s slope on log–log axes',
      cases: [{ at: `${decibels(lowestDb)} to ${decibels(nextDb)}`, estimate: slope }],
      accepted: [0.8, 1.2],
      unit: '',
    },
    {
      id: 'noise-negligible',
      claim: 'Noise is negligible above −20 dB',
      measure: 'SO’s share of its ADORP without noise',
      cases: [{ at: decibels(-20), estimate: shareAt(-20) }],
      accepted: NEGLIGIBLE_NOISE,
      note:
        enoughDb === undefined
          ? undefined
          : `The lowest SNR tested at which noise is negligible is ${enoughDb > 0 ? '+' : ''}${decibels(enoughDb)}, where the share is ${shareAt(enoughDb)?.mean.toFixed(1)}%.`,
    },
    {
      id: 'above-nn-any-snr',
      claim: 'All four beat NN at every SNR',
      measure: 'Gain over NN',
      cases: casesOf(PROPOSED, POINTS_BY_SNR, bySnr, against('nn', gain, findings)),
      accepted: [0, null],
    },
    {
      id: 'nn-at-low-snr',
      claim: 'At very low SNR, NN is close to optimal',
      measure: 'NN’s share of SO’s ADORP',
      cases: casesOf(['nn'], [POINTS_BY_SNR[0]], bySnr, against('so', share, findings)),
      accepted: [90, null],
    },
  ];
}
