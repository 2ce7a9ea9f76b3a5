import { someOf } from '../../scenario/plan/split-network.js';
import type { Outcomes } from './replications.js';
import { type Study, seedOf } from './study.js';

/** What the runs warned of: each once, with its seeds unless it came up on all of them. */
export function doubtsIn(study: Study, outcomes: Outcomes): string[] {
  const replicationsOf = new Map<string, number[]>();
  const finished = new Set<number>();
  for (const ofPoint of outcomes) {
    for (const [replication, outcome] of ofPoint.entries()) {
      if (!outcome || 'error' in outcome) continue;
      finished.add(replication);
      for (const doubt of outcome.doubts ?? []) {
        if (!replicationsOf.get(doubt)?.push(replication)) replicationsOf.set(doubt, [replication]);
      }
    }
  }
  return [...replicationsOf].map(([doubt, replications]) => {
    const seeds = [...new Set(replications)].sort((a, b) => a - b).map((one) => String(seedOf(study, one)));
    const where = seeds.length < finished.size ? ` (seed${seeds.length > 1 ? 's' : ''} ${someOf(seeds)})` : '';
    return `in ${replications.length} of the runs${where}, ${doubt}`;
  });
}
