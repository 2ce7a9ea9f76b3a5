import type { Network } from '../agent/agent.js';
import { perNetwork } from './per-network.js';

/** The trapezoid rule in ln z is good to 1e-7 at this step. */
const LOG_STEP = 0.5;
/** Below z·S = e^−7 the integrand is linear in z, and its tail a geometric series. */
const LINEAR_BELOW = 7;
const GEOMETRIC_TAIL = 1 / (1 - Math.exp(-LOG_STEP));
/** L(z) below e^−16 counts as 0. */
const NEGLIGIBLE_EXPONENT = 16;
/** Room for gains up to e^40 at the least distance. */
const LOG_GAIN_RANGE = 40;
const MAX_LOG_Z = 690;

/**
 * E log₂(1 + S/(J + σ²)) = ∫ (1 − E e^(−zS)) e^(−zσ²) L(z) dz/z / ln 2, with L(z) = E e^(−zJ).
 * Powers are in units of the mean signal at the zone's edge, and lengths in zone radii.
 */
export class RateIntegral {
  readonly z: Float64Array;
  readonly edgeSignal: number;
  readonly noise: number;
  /** λp r_A² */
  readonly txDensity: number;
  /** The z near which L falls from 1 toward 0. */
  readonly knee: number;
  /** e^(−zσ²) L(z) for interferers all over the plane. */
  readonly plane: Float64Array;
  private readonly leastLogZ: number;
  private readonly scratch: Float64Array;

  constructor({ alpha, pTx, density, zoneRadius, noisePower, minDistance }: Network) {
    const delta = 2 / alpha;
    this.edgeSignal = zoneRadius ** -alpha;
    this.noise = noisePower / this.edgeSignal;
    this.txDensity = density * pTx * zoneRadius ** 2;
    const spread = (this.txDensity * Math.PI * Math.PI * delta) / Math.sin(Math.PI * delta);
    const logZAt = (interference: number, noise: number): number =>
      Math.min(Math.log(interference / spread) / delta, Math.log(noise / this.noise), MAX_LOG_Z);
    const logKnee = logZAt(1, 1);
    // Knowing the zone takes at most its mean number of transmitters off the exponent.
    const mostLogZ = logZAt(NEGLIGIBLE_EXPONENT + Math.PI * this.txDensity, NEGLIGIBLE_EXPONENT);
    this.knee = Math.exp(logKnee);
    this.leastLogZ = Math.min(logKnee, alpha * Math.log(minDistance / zoneRadius)) - LOG_GAIN_RANGE - LINEAR_BELOW;
    const length = Math.ceil((mostLogZ - this.leastLogZ) / LOG_STEP) + 1;
    this.z = Float64Array.from({ length }, (_, step) => Math.exp(this.leastLogZ + step * LOG_STEP));
    this.plane = this.z.map((z) => Math.exp(-spread * z ** delta - z * this.noise));
    this.scratch = new Float64Array(length);
  }

  /**
   * Fills `terms` with the rule's weight times 1 − E e^(−zS), from the step that it returns. S has a known part
   * m c² g and a Rayleigh part of mean m (1 − c²), both relative to ρ.
   */
  weigh(knownSignal: number, unknownSignal: number, terms: Float64Array): number {
    const { z } = this;
    const known = knownSignal / this.edgeSignal;
    const unknown = unknownSignal / this.edgeSignal;
    const logZ = Math.log(Math.min(this.knee, 1 / (known + unknown))) - LINEAR_BELOW;
    const first = Math.max(0, Math.floor((logZ - this.leastLogZ) / LOG_STEP));
    for (let step = first; step < z.length; step++) {
      const blur = z[step] * unknown;
      const exponent = (z[step] * known) / (1 + blur);
      const missed = exponent > 30 ? 1 : -Math.expm1(-exponent);
      terms[step] = (LOG_STEP * Math.LOG2E * (blur + missed)) / (1 + blur);
    }
    terms[first] *= GEOMETRIC_TAIL;
    return first;
  }

  /** The mean rate under interference and noise whose transform is `laplace`. */
  rate(laplace: Float64Array, knownSignal: number, unknownSignal = 0): number {
    const terms = this.scratch;
    let sum = 0;
    for (let step = this.weigh(knownSignal, unknownSignal, terms); step < terms.length; step++) {
      sum += terms[step] * laplace[step];
    }
    return sum;
  }
}

export const rateIntegralFor = perNetwork((network) => new RateIntegral(network));

/** NSO's q: the mean rate of a signal with a known part and a Rayleigh part, among interferers all over the plane. */
export function rateOverPlane(network: Network): (knownSignal: number, unknownSignal?: number) => number {
  const integral = rateIntegralFor(network);
  return (knownSignal, unknownSignal) => integral.rate(integral.plane, knownSignal, unknownSignal);
}
