import bessel from 'bessel';

/** From here on I₀ soon overflows, and its asymptotic series is good to 1e-7. */
const LARGE_ARGUMENT = 100;

/** The density of |centre + w|, where each of the two parts of w is normal with the deviation `sigma`. */
export function riceDensity(amplitude: number, centre: number, sigma: number): number {
  const [a, b] = [amplitude / sigma, centre / sigma];
  return (a / sigma) * Math.exp(-((a - b) ** 2) / 2) * scaledI0(a * b);
}

/** e^−x I₀(x). */
function scaledI0(x: number): number {
  if (x < LARGE_ARGUMENT) return Math.exp(-x) * bessel.besseli(x, 0);
  return (1 + 1 / (8 * x) + 9 / (128 * x * x)) / Math.sqrt(2 * Math.PI * x);
}
