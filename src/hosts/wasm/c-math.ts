import { gamma, logGamma } from './gamma.js';

const { abs, exp, expm1, cbrt, log, log2, log10, log1p, atan2, hypot } = Math;
const { sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh } = Math;

/** What agents/c/libc/math.h imports, with C's answers where JavaScript's differ. */
export const C_MATH: Record<string, (x: number, y: number) => number> = {
  ...{ exp, expm1, cbrt, log, log2, log10, log1p, atan2, hypot },
  ...{ sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh },
  exp2: (x) => (Number.isInteger(x) ? ldexp(1, x) : 2 ** x),
  round: (x) => Math.sign(x) * Math.round(abs(x)),
  pow: (x, y) => (x === 1 || (x === -1 && abs(y) === Number.POSITIVE_INFINITY) ? 1 : x ** y),
  fmod: (x, y) => x % y,
  ldexp,
  lgamma: logGamma,
  tgamma: gamma,
  erf,
  erfc,
};

/** In three steps, each of which a double can hold. The small one is first, so that only one of them rounds. */
function ldexp(x: number, exponent: number): number {
  const clamp = (value: number, most: number): number => Math.max(-most, Math.min(most, value));
  const last = clamp(exponent, 1000);
  const middle = clamp(exponent - last, 1000);
  return x * 2 ** clamp(exponent - last - middle, 1000) * 2 ** middle * 2 ** last;
}

/** Near 0, by Taylor's series. */
function erf(x: number): number {
  if (!(abs(x) < 1)) return Math.sign(x) * (1 - erfc(abs(x)));
  let sum = 0;
  for (let n = 20; n > 0; n--) sum = (-(x * x) / n) * (1 / (2 * n + 1) + sum);
  return x * ((2 / Math.sqrt(Math.PI)) * (1 + sum));
}

/** In the tail, where 1 − erf x loses its digits, by Laplace's continued fraction. */
function erfc(x: number): number {
  if (x < 1) return x > -1 ? 1 - erf(x) : 2 - erfc(-x);
  if (x > 28) return 0;
  let fraction = x;
  for (let term = Math.ceil(12 + 220 / (x * x)); term > 0; term--) fraction = x + term / 2 / fraction;
  // A float's square is exact, so rounding x² costs no digits.
  const head = Math.fround(x);
  return exp(-head * head) * (exp((head - x) * (head + x)) / (Math.sqrt(Math.PI) * fraction));
}
