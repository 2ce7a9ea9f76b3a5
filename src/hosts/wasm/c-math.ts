import jStat from 'jstat';

const special = jStat as unknown as Record<'erf' | 'gammaln', (x: number) => number>;

const { exp, expm1, cbrt, log, log2, log10, log1p, atan2, hypot } = Math;
const { sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh } = Math;

/** What agents/c/libc/math.h declares, with C's answers where JavaScript's differ. */
export const C_MATH: Record<string, (x: number, y: number) => number> = {
  ...{ exp, expm1, cbrt, log, log2, log10, log1p, atan2, hypot },
  ...{ sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh },
  exp2: (x) => 2 ** x,
  round: (x) => Math.sign(x) * Math.round(Math.abs(x)),
  pow: (x, y) => (x === 1 || (x === -1 && Math.abs(y) === Number.POSITIVE_INFINITY) ? 1 : x ** y),
  fmod: (x, y) => x % y,
  ldexp: (x, exponent) => (x === 0 ? x : x * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1))),
  lgamma: logGamma,
  tgamma: (x) => (x > 0 ? exp(logGamma(x)) : Math.PI / (sin(Math.PI * x) * exp(logGamma(1 - x)))),
  erf: (x) => special.erf(x),
  erfc,
};

/** ln |Γ(x)|, by reflection below 0. */
function logGamma(x: number): number {
  return x > 0 ? special.gammaln(x) : log(Math.PI / Math.abs(sin(Math.PI * x))) - special.gammaln(1 - x);
}

/** In the tail, where 1 − erf x has no digits left, by Laplace's continued fraction. */
function erfc(x: number): number {
  if (x < 2) return 1 - special.erf(x);
  let fraction = x;
  for (let term = 60; term > 0; term--) fraction = x + term / 2 / fraction;
  return exp(-x * x) / (Math.sqrt(Math.PI) * fraction);
}
