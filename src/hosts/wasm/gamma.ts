/** Γ and ln |Γ|, to a few units in the last place, with C's answers at the poles. */

const { abs, exp, floor, log, log1p, PI, round, sin, sqrt } = Math;

const EULER_GAMMA = 0.5772156649015329;
const STIRLING_FROM = 12;
/** Γ overflows above the first, and is 0 below minus the second. */
const [MAX_ARGUMENT, MAX_REFLECTED] = [172, 190];

/** B₂, B₄, … */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6];

/** ln Γ(2 + z) = (1 − γ) z + Σ (ζ(k) − 1) (−z)ᵏ / k from k = 2 (Abramowitz and Stegun 6.1.33). */
const SERIES = Array.from({ length: 30 }, (_, index) => zetaLessOne(index + 2) / (index + 2));

export function gamma(x: number): number {
  if (x === 0) return 1 / x;
  if (x > MAX_ARGUMENT) return Number.POSITIVE_INFINITY;
  if (x === floor(x)) return x < 0 ? Number.NaN : factorial(x - 1);
  if (x < -MAX_REFLECTED) return 0 * sinPi(x);
  if (abs(x) >= STIRLING_FROM) {
    // The power is taken in halves, because it overflows before Γ does. Γ(−y) = π / (y sin(−πy) Γ(y)).
    const y = abs(x);
    const [half, rest] = [y ** (y / 2 - 0.25), sqrt(2 * PI) * exp(-y) * exp(stirlingTail(y))];
    return x > 0 ? half * rest * half : PI / (y * sinPi(x) * rest * half) / half;
  }
  // Γ(x + 1) = x Γ(x) leads to 2 + z, with |z| ≤ 1/2.
  const z = x - round(x);
  let value = exp(logGammaNearTwo(z));
  for (let whole = 2; whole < round(x); whole++) value *= whole + z;
  for (let whole = 1; whole >= round(x); whole--) value /= whole + z;
  return value;
}

export function logGamma(x: number): number {
  if (abs(x) === Number.POSITIVE_INFINITY || (x <= 0 && x === floor(x))) return Number.POSITIVE_INFINITY;
  if (x === 1 || x === 2) return 0;
  if (x >= STIRLING_FROM) return (x - 0.5) * (log(x) - 1) + (log(2 * PI) - 1) / 2 + stirlingTail(x);
  if (x <= -STIRLING_FROM) return log(PI / abs(x * sinPi(x))) - logGamma(-x);
  if (abs(x) < 0.5) return logGammaNearTwo(x) - log1p(x) - log(abs(x));
  if (round(x) === 1) return logGammaNearTwo(x - 1) - log(x);
  return round(x) === 2 ? logGammaNearTwo(x - 2) : log(abs(gamma(x)));
}

function factorial(n: number): number {
  let product = 1n;
  for (let factor = 2n; factor <= n; factor++) product *= factor;
  return Number(product);
}

function logGammaNearTwo(z: number): number {
  return z * (1 - EULER_GAMMA + z * SERIES.reduceRight((sum, coefficient) => coefficient - z * sum));
}

/** ln Γ(x) − (x − 1/2) ln x + x − ln √(2π) = Σ B₂ₖ / (2k (2k − 1) x²ᵏ⁻¹). */
function stirlingTail(x: number): number {
  return BERNOULLI.reduceRight((sum, b, index) => b / ((2 * index + 2) * (2 * index + 1)) + sum / (x * x), 0) / x;
}

/** The whole part is taken off first, so that no digits are lost near a pole. */
function sinPi(x: number): number {
  return (round(x) % 2 === 0 ? 1 : -1) * sin(PI * (x - round(x)));
}

/** ζ(s) − 1: the first terms as they are, and the rest by the Euler–Maclaurin formula. */
function zetaLessOne(s: number): number {
  const cut = 16;
  let sum = cut ** (1 - s) / (s - 1) + cut ** -s / 2;
  let factor = (s / 2) * cut ** (-s - 1);
  for (const [index, b] of BERNOULLI.entries()) {
    sum += b * factor;
    factor *= ((s + 2 * index + 1) * (s + 2 * index + 2)) / ((2 * index + 3) * (2 * index + 4) * cut * cut);
  }
  for (let n = cut - 1; n >= 2; n--) sum += n ** -s;
  return sum;
}
