import { InputError } from '../../errors.js';
import { sizeOf } from './grid.js';
import type { RunKey, Study } from './study.js';

/** One of `count` parts of a sweep; `index` runs from 1. */
export interface SweepShard {
  index: number;
  count: number;
}

export function checkShard({ index, count }: SweepShard): void {
  if (Number.isSafeInteger(index) && Number.isSafeInteger(count) && index >= 1 && index <= count) return;
  throw new InputError(`there is no shard ${index}/${count}: the shards of N are numbered from 1 to N`);
}

/**
 * Runs are dealt out like cards, and each replication starts one point further on, so that no shard is left with all
 * runs of a slow point. Raising `runs` moves none. A precision needs all of a point's runs in one place.
 */
export function isInShard(study: Study, { point, replication }: RunKey, { index, count }: SweepShard): boolean {
  const points = sizeOf(study.vary);
  const turn = study.precision ? point : replication * points + ((point + replication) % points);
  return turn % count === index - 1;
}
