import type { Plan } from '../scenario/plan.js';
import { TALLY } from './report.js';

const MOST_CAPPED_SHARE = 0.01;

/** Warnings that only the finished run can give. They hold no figure, so that a study of many runs shows each once. */
export const DOUBTS = {
  capped:
    'over 1% of ADORP comes from links at channel.maxSinrDb, as a lone transmitter without noise gets, so that cap shapes the result: set channel.snrDb or channel.linkBudget',
  deaf: 'no beacon was heard, so no node knows a neighbour: check the zone, the noise and knowledge.headerSinrDb',
};

export function doubtsAbout(tally: Float64Array, { scenario }: Plan): string[] {
  const isCapped = tally[TALLY.cappedProgress] > MOST_CAPPED_SHARE * tally[TALLY.progress];
  const isDeaf = scenario.knowledge.mode !== 'ideal' && tally[TALLY.sent] > 0 && tally[TALLY.beaconsHeard] === 0;
  return [...(isCapped ? [DOUBTS.capped] : []), ...(isDeaf ? [DOUBTS.deaf] : [])];
}
