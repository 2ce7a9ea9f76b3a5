import type { GaussMarkovLaw } from '../../../math/fading-law.js';
import { type Key, subkey } from '../../../math/random.js';
import type { Amplitudes, Kernel, Knots } from '../../kernel/kernel.js';
import type { FadingProcess } from './process.js';

/** A process that needs blocks of 2^31 slots or more has a chain of them. */
const CHAIN_DEPTH = 31;
/** The chain's first blocks are equal. Each later one is as long as all before it. */
const EQUAL_BLOCKS = 4;
const SLOT_BITS = 53;
/** A knot for each halving, and fewer for the ends of the chain's blocks. */
const MAX_KNOTS = 2 * SLOT_BITS;
/** Keeps the slots before 0, which delayed knowledge asks for, inside the chain's first block. */
const SLOT_SHIFT = 2 ** 29;
/** A block's ends are drawn independently once their correlation is below e^−14. */
const FORGOTTEN_AFTER = 14;
const REMEMBERED_SLOTS = 4;

/** Appends one process's knots for a slot. */
type AddKnots = (knots: Knots, slot: number) => void;

/** Correlation a^k, or two such processes mixed. h is a weighted sum of a few keyed Gaussians, the knots. */
export function gaussMarkov(
  kernel: Kernel,
  key: Key,
  { correlation, slow }: GaussMarkovLaw,
  { direct, scattered }: Amplitudes,
): FadingProcess {
  const parts = [bridge(key, correlation, scattered * Math.sqrt(1 - (slow?.share ?? 0)))];
  if (slow) parts.push(bridge(~key, slow.correlation, scattered * Math.sqrt(slow.share)));
  const remembered = Array.from({ length: REMEMBERED_SLOTS }, () => ({
    slot: Number.NaN,
    keys: kernel.allocate(parts.length * MAX_KNOTS).integers,
    weights: kernel.allocate(parts.length * MAX_KNOTS).floats,
    count: 0,
    direct,
  }));
  let oldest = 0;

  return (batch, count, slot) => {
    let knots = remembered.find((candidate) => candidate.slot === slot);
    if (!knots) {
      knots = remembered[oldest++ % REMEMBERED_SLOTS];
      knots.slot = slot;
      knots.count = 0;
      for (const addKnots of parts) addKnots(knots, slot);
    }
    kernel.fadeByKnots(batch, count, knots);
  };
}

/**
 * Lévy's construction, which is exactly Gaussian. Between two known values s slots away, h is a^s/(1 + a^2s) times
 * their sum, plus fresh noise of variance (1 − a^2s)/(1 + a^2s). Halving a block down to the slot gives the same
 * weights for every link. Where even the longest block remembers its start, the blocks' ends form a chain.
 */
function bridge(key: Key, correlation: number, amplitude: number): AddKnots {
  const neededDepth = Math.ceil(Math.log2(FORGOTTEN_AFTER / Math.abs(Math.log(correlation))));
  const depth = Math.max(0, Math.min(CHAIN_DEPTH, neededDepth));
  const isChained = depth === CHAIN_DEPTH;
  const blockSlots = 2 ** depth;
  const keptByLevel = Float64Array.from({ length: SLOT_BITS }, (_, level) => correlation ** (2 ** level));
  const [left, right] = [new Float64Array(MAX_KNOTS), new Float64Array(MAX_KNOTS)];

  return (knots, slot) => {
    const time = isChained ? Math.max(0, slot + SLOT_SHIFT) : slot + SLOT_SHIFT;
    const { keys, weights, count: first } = knots;
    let start = isChained ? 0 : blockSlots * Math.floor(time / blockSlots);
    let count = 1;
    keys[first] = subkey(key, start);
    right[0] = 1;
    let level = depth;
    let span = blockSlots;
    for (; ; start += span) {
      while (isChained && start >= EQUAL_BLOCKS * blockSlots && span < start) span = 2 ** ++level;
      const endsShare = isChained ? keptByLevel[level] : 0;
      for (let knot = 0; knot < count; knot++) {
        left[knot] = right[knot];
        right[knot] *= endsShare;
      }
      left[count] = 0;
      right[count] = Math.sqrt(1 - endsShare ** 2);
      keys[first + count++] = subkey(key, start + span);
      if (time < start + span) break;
    }
    while (start !== time) {
      span /= 2;
      const kept = keptByLevel[--level];
      const middle = time < start + span ? right : left;
      for (let knot = 0; knot < count; knot++) middle[knot] = (kept * (left[knot] + right[knot])) / (1 + kept * kept);
      left[count] = right[count] = 0;
      middle[count] = Math.sqrt((1 - kept * kept) / (1 + kept * kept));
      keys[first + count++] = subkey(key, start + span);
      if (middle === left) start += span;
    }
    for (let knot = 0; knot < count; knot++) weights[first + knot] = amplitude * left[knot];
    knots.count += count;
  };
}
