/** A link's whole power gain, fading times shadowing, at one instant. */

import { correlatedGain, exponential, gaussian, type Key, subkey } from './random.js';

export interface GainLaw {
  /** Of the fading: 0 for Rayleigh, K/(K + 1) for Rician, and 1 for none. */
  directShare: number;
  sigmaDb: number;
}

export const RAYLEIGH: GainLaw = { directShare: 0, sigmaDb: 0 };

/** The lengths of the two parts of h. */
export function amplitudesOf(directShare: number): { direct: number; scattered: number } {
  return { direct: Math.sqrt(directShare), scattered: Math.sqrt(1 - directShare) };
}

/** β, where shadowing is 10^(σz/10) = e^(βz). */
export function nepersOf(sigmaDb: number): number {
  return (sigmaDb * Math.LN10) / 10;
}

/** Fading has mean 1, and shadowing e^(β²/2). */
export function meanGainOf({ sigmaDb }: GainLaw): number {
  return Math.exp(nepersOf(sigmaDb) ** 2 / 2);
}

/** The scattered part's power is its share times `exponential(key)`. */
export function drawFading({ directShare }: GainLaw, key: Key): number {
  return directShare === 0 ? exponential(key) : correlatedGain(1, Math.sqrt(directShare), key);
}

export function drawShadowing({ sigmaDb }: GainLaw, key: Key): number {
  return sigmaDb === 0 ? 1 : Math.exp(nepersOf(sigmaDb) * gaussian(subkey(key, 0)));
}

export function drawGain(law: GainLaw, key: Key): number {
  return drawFading(law, key) * drawShadowing(law, key);
}
