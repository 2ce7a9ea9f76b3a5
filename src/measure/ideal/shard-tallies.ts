/** What a shard reports of a stretch of slots. The shards' reports add up to the same however nodes are shared out. */

import type { ShardOutput } from '../shard-output.js';

/** One row a slot. Every column is a whole number or a pair for `addExactly`, so the order of adding cannot matter. */
export const enum TALLY {
  /** Σ r · rate, with r in zone radii. */
  progress = 0,
  squaredGainErrorDb = 2,
  /** In zone radii. */
  squaredPositionError = 4,
  hashA = 6,
  hashB = 7,
  sent = 8,
  withRelay = 9,
  received = 10,
  beaconsHeard = 11,
  generated = 12,
  lagged = 13,
  lagSlots = 14,
  audits = 15,
  zoneNodes = 16,
  knownZoneNodes = 17,
  entries = 18,
  ageSlots = 19,
  /** The part of `progress` at the greatest SINR. */
  cappedProgress = 20,
  /** The steps from ADORP to eeR; see eer-account.ts. */
  carried = 22,
  aim = 24,
  lastHops = 26,
  motion = 28,
  finishedHops = 30,
  offsetAtBirth = 32,
  width = 34,
}

/** Splits a term over a coarse and a fine cell, each on a grid where floating-point sums do not round. */
export function addExactly(cells: Float64Array, pair: number, term: number): void {
  const coarse = Math.round(term * 2 ** 14) / 2 ** 14;
  cells[pair] += coarse;
  cells[pair + 1] += Math.round((term - coarse) * 2 ** 46) / 2 ** 46;
}

export function pairAt(cells: Float64Array, pair: number): number {
  return cells[pair] + cells[pair + 1];
}

/** In the order in which they are applied within a slot: a copy is counted before another one goes. */
export const CUSTODY_KIND = { generated: 0, relayed: 1, delivered: 2, released: 3, dropped: 4 } as const;

/** A change in who holds a message. `detail` is a drop's cause, or a delivery's source–destination distance. */
export const enum CUSTODY {
  slot = 0,
  kind = 1,
  stream = 2,
  sequence = 3,
  node = 4,
  bornSlot = 5,
  hops = 6,
  detail = 7,
  width = 8,
}

export interface ShardTallies extends ShardOutput {
  tallies: Uint8Array;
  custody: Uint8Array;
  /** Of the audited entries: [age, how many]. */
  ages: [number, number][];
}
