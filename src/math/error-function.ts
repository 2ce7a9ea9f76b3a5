const { abs, exp } = Math;

/** Near 0, by Taylor's series. */
export function erf(x: number): number {
  if (!(abs(x) < 1)) return Math.sign(x) * (1 - erfc(abs(x)));
  let sum = 0;
  for (let n = 20; n > 0; n--) sum = (-(x * x) / n) * (1 / (2 * n + 1) + sum);
  return x * ((2 / Math.sqrt(Math.PI)) * (1 + sum));
}

/** In the tail, where 1 − erf x loses its digits, by Laplace's continued fraction. */
export function erfc(x: number): number {
  if (x < 1) return x > -1 ? 1 - erf(x) : 2 - erfc(-x);
  if (x > 28) return 0;
  let fraction = x;
  for (let term = Math.ceil(12 + 220 / (x * x)); term > 0; term--) fraction = x + term / 2 / fraction;
  // A float's square is exact, so rounding x² costs no digits.
  const head = Math.fround(x);
  return exp(-head * head) * (exp((head - x) * (head + x)) / (Math.sqrt(Math.PI) * fraction));
}
