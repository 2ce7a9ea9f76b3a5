/** Geographic forwarding, on either kind of radio: the hop with the highest metric × worth, or else a walk. */

import type { View } from '../agent/agent.js';

/** A neighbour that advertises this many waiting messages is half as attractive as an idle one. */
const HALVING_LOAD = 4;
const FIRST_WALK_HOPS = 64;
const MOST_DOUBLINGS = 16;

/** alignment / (1 + load/4), where alignment is progress / hop length. A message does not wait at its destination. */
export function worthOfHop(view: View, index: number, destination: number, alignment: number): number {
  return view.address[index] === destination ? alignment : alignment / (1 + view.load[index] / HALVING_LOAD);
}

/**
 * Wrong knowledge can put a walk around a void on another face, so it has a budget of hops. After one that failed,
 * the next goes the other way round, twice as far.
 */
export function walkAfter(failedWalks: number, firstHops = FIRST_WALK_HOPS): { isClockwise: boolean; hops: number } {
  return { isClockwise: failedWalks % 2 === 1, hops: firstHops * 2 ** Math.min(failedWalks, MOST_DOUBLINGS) };
}
