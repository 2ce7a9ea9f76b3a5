import { erf, erfc } from '../../math/error-function.js';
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
