import bessel from 'bessel';
import { invert } from './minimise.js';

const FIRST_ZERO_OF_J0_CYCLES = 0.383;

/** Correlation a^k; with `slow`, that share of the power has another a, which gives a long tail. */
export interface GaussMarkovLaw {
  model: 'gauss-markov';
  correlation: number;
  slow?: { share: number; correlation: number };
}

/**
 * Fading that follows the nodes' motion. The channel follows their true positions. `stepPerSlot` and `homeVariance`
 * only say how they are meant to move, and so what correlation to expect.
 */
export interface MotionLaw {
  model: 'motion';
  wavelength: number;
  /** Of the surroundings. */
  cyclesPerSlot: number;
  stepPerSlot: number;
  homeVariance: number;
}

/** How the scattered part w of h changes. */
type Scattering = { model: 'iid' } | GaussMarkovLaw | { model: 'jakes'; cyclesPerSlot: number } | MotionLaw;

/** h = √(K/(K + 1)) + √(1/(K + 1)) w, and how fast it changes: configuration, which nodes know too. */
export type FadingLaw = { model: 'none' } | (Scattering & { ricianK?: number });

/** The share of the power that does not fade: K/(K + 1). */
export function directShareOf(law: FadingLaw): number {
  return law.model === 'none' ? 1 : 1 - 1 / (1 + (law.ricianK ?? 0));
}

/** E h(t) h*(t + lag). It leaves shadowing out. */
export function channelCorrelation(law: FadingLaw, lagSlots: number): number {
  if (lagSlots === 0 || law.model === 'none') return 1;
  const directShare = directShareOf(law);
  return directShare + (1 - directShare) * scatteredCorrelation(law, lagSlots);
}

/** What is left of a reading at this age. J₀ swings below 0, but only c² matters to a gain. */
export function correlationAtAge(law: FadingLaw, ageSlots: number): number {
  return Math.min(1, Math.abs(channelCorrelation(law, ageSlots)));
}

function scatteredCorrelation(law: Scattering, lagSlots: number): number {
  if (law.model === 'iid') return 0;
  if (law.model === 'gauss-markov') {
    const { share = 0, correlation = 0 } = law.slow ?? {};
    return (1 - share) * law.correlation ** lagSlots + share * correlation ** lagSlots;
  }
  const jakes = (cyclesPerSlot: number): number => bessel.besselj(2 * Math.PI * cyclesPerSlot * lagSlots, 0);
  if (law.model === 'jakes') return jakes(law.cyclesPerSlot);
  return jakes(law.cyclesPerSlot) * jakes(law.stepPerSlot / law.wavelength) ** 2 * keptAtHome(law);
}

/** Both ends are drawn afresh around their homes: (E J₀(2πΔ/wavelength))², with Δ normal of twice the variance. */
function keptAtHome({ wavelength, homeVariance }: MotionLaw): number {
  return Math.exp(-2 * ((2 * Math.PI) / wavelength) ** 2 * homeVariance);
}

const timeConstantOf = (correlation: number): number => 1 / Math.abs(Math.log(correlation));

/** The lag at which the scattered part has about changed: the first zero of J₀, or where the correlation is 1/e. */
export function coherenceSlots(law: FadingLaw): number {
  if (law.model === 'none') return Number.POSITIVE_INFINITY;
  if (law.model === 'iid') return 0;
  if (law.model === 'jakes') return FIRST_ZERO_OF_J0_CYCLES / law.cyclesPerSlot;
  if (law.model === 'motion') {
    if (keptAtHome(law) < 1 / Math.E) return 0;
    return FIRST_ZERO_OF_J0_CYCLES / Math.max(law.cyclesPerSlot, law.stepPerSlot / law.wavelength);
  }
  if (!law.slow) return timeConstantOf(law.correlation);
  if (scatteredCorrelation(law, Number.MAX_SAFE_INTEGER) > 1 / Math.E) return Number.POSITIVE_INFINITY;
  return invert((lagSlots) => -scatteredCorrelation(law, lagSlots), -1 / Math.E, 0, Number.MAX_SAFE_INTEGER, 80);
}

/** The time scale of the slowest part that changes, which a run must span many times; 0 without fading. */
export function memorySlots(law: FadingLaw): number {
  if (law.model === 'none') return 0;
  const slow = law.model === 'gauss-markov' && law.slow?.share ? timeConstantOf(law.slow.correlation) : 0;
  return Math.max(slow, coherenceSlots(law));
}
