export const LINKS = 20_000;

/** J₀(x) = (1/π) ∫ cos(x sin θ) dθ, by the midpoint rule. */
export function besselJ0(x) {
  let sum = 0;
  for (let step = 0.5; step < 200; step++) sum += Math.cos(x * Math.sin((Math.PI * step) / 200));
  return sum / 200;
}

/** Of links that share no node: 0–1, 2–3 and so on. */
export const pairGains = (fading, slot) =>
  Array.from({ length: LINKS }, (_, link) => fading.gainOf(2 * link, 2 * link + 1, slot));

/** Samples of the covariance. */
export const productsOf = (before, after, mean) => before.map((value, link) => (value - mean) * (after[link] - mean));
