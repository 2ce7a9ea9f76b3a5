import type { Plan } from '../../scenario/plan/plan.js';
import { TALLY } from './shard-tallies.js';

const MOST_CAPPED_SHARE = 0.01;

/** Warnings that only the finished run can give. They hold no measured figure, so a study of many runs shows each once. */
export function doubtsAbout({ scenario, agents }: Plan, tally: Float64Array, unreadOptions: string[][]): string[] {
  const doubts: string[] = [];
  if (tally[TALLY.cappedProgress] > MOST_CAPPED_SHARE * tally[TALLY.progress]) {
    doubts.push(
      'over 1% of ADORP comes from links at channel.maxSinrDb, as a lone transmitter without noise gets, so that cap shapes the result: set channel.snrDb or channel.linkBudget',
    );
  }
  if (scenario.knowledge.mode !== 'ideal' && tally[TALLY.sent] > 0 && tally[TALLY.beaconsHeard] === 0)
    doubts.push(
      'no beacon was heard, so no node knows a neighbour: check the zone, the noise and knowledge.headerSinrDb',
    );
  // A built-in agent is often compared with one that does take the options.
  if (agents.every(({ code }) => code.kind === 'built-in')) return doubts;
  for (const key of Object.keys(scenario.routing.options)) {
    if (unreadOptions.every((keys) => keys.includes(key)))
      doubts.push(`no agent read routing.options.${key}: is it misspelt?`);
  }
  return doubts;
}
