import { evenPoints } from './even-points.js';
import { type GainLaw, meanGainOf, nepersOf } from './gain-law.js';
import { type Key, subkey, uniform } from './random.js';

const POOL_BITS = 15;
const POOL_SIZE = 2 ** POOL_BITS;
/** Bounds the rings of a network that has fallen all but silent. */
const LEAST_PATCH_COUNT = 1e-3;

/**
 * The summed gains of many far transmitters, in one draw. With shadowing a sum is mostly well below its mean and
 * now and then far above, so the mean and variance will not do. It is then the sum of a stretch of a pool of gains.
 */
export class FarGains {
  private readonly variance: number;
  private readonly meanGain: number;
  private readonly runningSums: Float64Array | undefined;

  constructor(law: GainLaw, key: Key) {
    this.variance = 1 - law.directShare ** 2;
    this.meanGain = meanGainOf(law);
    this.runningSums = law.sigmaDb > 0 ? runningSumsOf(law, key) : undefined;
  }

  sumOf(count: number, key: Key): number {
    const { runningSums } = this;
    if (!runningSums) return count + (uniform(key) - 0.5) * Math.sqrt(12 * count * this.variance);
    const start = key >>> (32 - POOL_BITS);
    const end = start + count;
    return (end >>> POOL_BITS) * runningSums[POOL_SIZE] + runningSums[end & (POOL_SIZE - 1)] - runningSums[start];
  }

  /**
   * The factor on the unshadowed mean power of all the plane beyond a patch that holds `patchCount` transmitters.
   * Rings of doubling area are drawn one by one, until they hold so many that their mean will do.
   */
  beyond(patchCount: number, alpha: number, key: Key): number {
    if (!this.runningSums || patchCount < LEAST_PATCH_COUNT) return this.meanGain;
    const outerShare = 2 ** (1 - alpha / 2);
    let [gain, remaining] = [0, 1];
    for (let count = patchCount, ring = 0; count < POOL_SIZE; count *= 2, ring++) {
      const ringKey = subkey(key, ring);
      const drawnCount = Math.floor(count + uniform(subkey(ringKey, 0)));
      gain += (remaining * (1 - outerShare) * this.sumOf(drawnCount, ringKey)) / count;
      remaining *= outerShare;
    }
    return gain + remaining * this.meanGain;
  }
}

/** Even points give the pool its fair share of rare, strong gains; a shuffle makes each stretch a random sample. */
function runningSumsOf({ directShare, sigmaDb }: GainLaw, key: Key): Float64Array {
  const point = evenPoints(subkey(key, 0), 4);
  const shuffleKey = subkey(key, 1);
  const sums = new Float64Array(POOL_SIZE + 1);
  const gains = sums.subarray(1);
  for (let index = 0; index < POOL_SIZE; index++) {
    const normal = Math.sqrt(-2 * Math.log1p(-point(index, 0))) * Math.cos(Math.PI * point(index, 1));
    const scattered = (directShare - 1) * Math.log1p(-point(index, 2));
    const fading =
      directShare + scattered + 2 * Math.sqrt(directShare * scattered) * Math.cos(Math.PI * point(index, 3));
    const place = Math.floor((index + 1) * uniform(subkey(shuffleKey, index)));
    gains[index] = gains[place];
    gains[place] = Math.max(0, fading) * Math.exp(nepersOf(sigmaDb) * normal);
  }
  for (let index = 1; index <= POOL_SIZE; index++) sums[index] += sums[index - 1];
  return sums;
}
