/**
 * Keyed randomness. A draw is a hash of the seed, its purpose and what it is about (node, link, slot), never of
 * how many draws came before. So neither the worker count nor the routing agent can disturb it.
 */

/** A 32-bit key or draw. */
export type Key = number;

const GOLDEN_RATIO_BITS = 0x9e3779b9 | 0;

/** A bijection on 32 bits with full avalanche (the constants of Wellons's lowbias32). */
export function scramble(bits: number): Key {
  const once = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

const mix = (key: Key, word: number): Key => scramble(key ^ scramble((word + GOLDEN_RATIO_BITS) | 0));

/** `about` is a key, or a whole number below 2^53, of which every bit counts. */
export function subkey(key: Key, about: number): Key {
  return mix(about >= 2 ** 32 ? mix(~key, Math.floor(about / 2 ** 32)) : key, about);
}

export function purposeKey(seed: number, purpose: string): Key {
  let key = subkey(subkey(0, seed % 2 ** 32), Math.floor(seed / 2 ** 32));
  for (let place = 0; place < purpose.length; place++) key = subkey(key, purpose.charCodeAt(place));
  return key;
}

/** In (0, 1), both ends excluded. */
export function uniform(key: Key): number {
  return ((key >>> 0) + 0.5) * 2 ** -32;
}

/** Mean 1: the power gain of a Rayleigh channel. */
export function exponential(key: Key): number {
  return -Math.log(uniform(key));
}

/** Mean 0 and variance 1, by Box and Muller. */
export function gaussian(key: Key): number {
  return Math.sqrt(2 * exponential(key)) * Math.cos(2 * Math.PI * uniform(scramble(key ^ GOLDEN_RATIO_BITS)));
}

/**
 * |c·h + √(1 − c²)·w|², where |h|² = `gain` and w is unit complex Gaussian: the gain of a channel, or of a sight
 * of it, that has correlation c with h. The phase of h does not matter.
 */
export function correlatedGain(gain: number, correlation: number, key: Key): number {
  const kept = correlation * correlation * gain;
  const fresh = (1 - correlation * correlation) * exponential(key);
  const cosine = Math.cos(Math.PI * uniform(scramble(key ^ GOLDEN_RATIO_BITS)));
  return Math.max(0, kept + fresh + 2 * Math.sqrt(kept * fresh) * cosine);
}

/** Successive draws under one key, for one owner. */
export class RandomStream {
  drawn = 0;

  constructor(private readonly key: Key) {}

  nextKey(): Key {
    return subkey(this.key, ++this.drawn);
  }

  uniform(): number {
    return uniform(this.nextKey());
  }

  exponential(): number {
    return exponential(this.nextKey());
  }
}
