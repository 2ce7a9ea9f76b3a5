/** The links of one pair of nodes share their shadowing and their fading, so a pair is what counts as one sample. */

import { estimateWithError, standardErrorOf } from '../../math/statistics.js';
import { type LinkMean, spotOf } from './link-means.js';

export type Interval = [low: number, high: number];

/** A fitted value, with its 95% interval where the survey has enough pairs for one. */
export interface Fitted {
  value: number;
  ci95: Interval | null;
}

type Ends = Pick<LinkMean, 'source' | 'destination' | 'metres'>;

const MAX_GROUPS = 20;
const LEAST_GROUPS = 3;

/** In a range test, a pair counts anew at each spot. */
export function pairKeyOf({ source, destination, metres }: Ends): string {
  const ends = source < destination ? `${source} ${destination}` : `${destination} ${source}`;
  return metres === undefined ? ends : `${ends} ${spotOf(metres)}`;
}

export function byPair<Link extends Ends>(links: readonly Link[]): Link[][] {
  const pairs = new Map<string, Link[]>();
  for (const link of links) {
    const key = pairKeyOf(link);
    if (!pairs.get(key)?.push(link)) pairs.set(key, [link]);
  }
  return [...pairs.values()];
}

/** Whole pairs, dealt out to the groups of a jackknife. */
export function groupsOf<Link extends Ends>(links: readonly Link[]): Link[][] {
  const groups: Link[][] = [];
  for (const [index, pair] of byPair(links).entries()) {
    groups[index % MAX_GROUPS] ??= [];
    for (const link of pair) groups[index % MAX_GROUPS].push(link);
  }
  return groups;
}

/** Empty if the groups are too few for an interval. */
export function leavingOneOut<Group, Result>(groups: Group[], estimate: (kept: Group[]) => Result): Result[] {
  return groups.length < LEAST_GROUPS ? [] : groups.map((_, left) => estimate(groups.toSpliced(left, 1)));
}

/** `partial` holds the estimates of `leavingOneOut`. `sharedVariance` is that of an error which all groups have alike. */
export function jackknife(value: number, partial: number[], sharedVariance = 0): Fitted {
  const freedom = partial.length - 1;
  return withError(value, Math.hypot(freedom * standardErrorOf(partial), Math.sqrt(sharedVariance)), freedom);
}

/** Student's interval. */
export function withError(value: number, standardError: number, freedom: number): Fitted {
  return {
    value,
    ci95: Number.isFinite(standardError) ? estimateWithError(value, standardError, freedom + 1).ci95 : null,
  };
}

/** Through a function that only rises or only falls. */
export function transformed({ value, ci95 }: Fitted, transform: (value: number) => number): Fitted {
  return { value: transform(value), ci95: ci95 && (ci95.map(transform).sort((a, b) => a - b) as Interval) };
}
