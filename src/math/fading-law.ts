import bessel from 'bessel';

/** How fast the channel changes: configuration, which nodes know too. */
export type FadingLaw =
  | { model: 'none' }
  | { model: 'iid' }
  | { model: 'gauss-markov'; correlation: number }
  | { model: 'jakes'; cyclesPerSlot: number };

/** E h(t) h*(t + lag): 0, a^k or J₀(2π f_D k T). */
export function channelCorrelation(law: FadingLaw, lagSlots: number): number {
  if (lagSlots === 0 || law.model === 'none') return 1;
  if (law.model === 'iid') return 0;
  if (law.model === 'gauss-markov') return law.correlation ** lagSlots;
  return bessel.besselj(2 * Math.PI * law.cyclesPerSlot * lagSlots, 0);
}

/** The lag at which the correlation has about gone: the first zero of J₀, or one time constant. */
export function coherenceSlots(law: FadingLaw): number {
  if (law.model === 'iid') return 0;
  if (law.model === 'none') return Number.POSITIVE_INFINITY;
  return law.model === 'jakes' ? 0.383 / law.cyclesPerSlot : 1 / Math.abs(Math.log(law.correlation));
}
