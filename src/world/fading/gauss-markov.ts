import type { Kernel, Knots } from '../../kernel/kernel.js';
import { type Key, subkey } from '../../math/random.js';
import type { FadingProcess } from './process.js';

/** One block of 2^31 slots holds any run. */
const MAX_DEPTH = 31;
/** Keeps the slots before 0, which delayed knowledge asks for, inside that block. */
const SLOT_SHIFT = 2 ** 29;
/** A block's ends are drawn independently once their correlation is below e^−14. */
const FORGOTTEN_AFTER = 14;
const REMEMBERED_SLOTS = 4;

/**
 * Correlation a^k, exactly Gaussian, by Lévy's construction. Between two known values s slots away, h is
 * a^s/(1 + a^2s) times their sum, plus fresh noise of variance (1 − a^2s)/(1 + a^2s). Halving a block down to the
 * slot makes h a weighted sum of a few keyed Gaussians, with the same weights for every link.
 */
export function gaussMarkov(kernel: Kernel, key: Key, correlation: number): FadingProcess {
  const neededDepth = Math.ceil(Math.log2(FORGOTTEN_AFTER / Math.abs(Math.log(correlation))));
  const depth = Math.max(0, Math.min(MAX_DEPTH, neededDepth));
  const remembered = Array.from({ length: REMEMBERED_SLOTS }, () => ({
    slot: Number.NaN,
    keys: kernel.allocate(MAX_DEPTH + 2).integers,
    weights: kernel.allocate(MAX_DEPTH + 2).floats,
    count: 0,
  }));
  let oldest = 0;

  function weigh(knots: Knots, time: number): void {
    let span = 2 ** depth;
    let start = time - (time % span);
    const endsShare = depth === MAX_DEPTH ? correlation ** span : 0;
    const knotTimes = [start, start + span];
    let left = [1, 0];
    let right = [endsShare, Math.sqrt(1 - endsShare ** 2)];
    while (start !== time) {
      span /= 2;
      const kept = correlation ** span;
      const middle = left.map((weight, knot) => (kept * (weight + right[knot])) / (1 + kept ** 2));
      middle.push(Math.sqrt((1 - kept ** 2) / (1 + kept ** 2)));
      knotTimes.push(start + span);
      if (time < start + span) [left, right] = [[...left, 0], middle];
      else [left, right, start] = [middle, [...right, 0], start + span];
    }
    knots.keys.set(knotTimes.map((knotTime) => subkey(key, knotTime)));
    knots.weights.set(left);
    knots.count = left.length;
  }

  return (batch, count, slot) => {
    let knots = remembered.find((candidate) => candidate.slot === slot);
    if (!knots) {
      knots = remembered[oldest++ % REMEMBERED_SLOTS];
      knots.slot = slot;
      weigh(knots, slot + SLOT_SHIFT);
    }
    kernel.fadeByKnots(batch, count, knots);
  };
}
