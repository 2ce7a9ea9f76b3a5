/** Numbers and names as a page shows them. The browser's code uses this too. */

export const NOTHING = '–';

export const DROP_CAUSES: Record<string, string> = {
  bufferFull: 'lost to a full buffer',
  expired: 'dropped as too old',
  crashed: 'lost in a crash',
  agent: 'dropped by the agent',
};

type Measured = number | null | undefined;

const wholeNumbers = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });

export function whole(value: Measured): string {
  return typeof value === 'number' ? withMinus(wholeNumbers.format(value)) : NOTHING;
}

export function significant(value: Measured, digits = 4): string {
  if (typeof value !== 'number') return NOTHING;
  const size = Math.abs(value);
  if (size >= 1e12 || (size > 0 && size < 1e-4)) return withMinus(value.toExponential(digits - 1));
  const isWhole = Number.isInteger(value) || size >= 10 ** (digits - 1);
  return isWhole ? whole(value) : withMinus(value.toPrecision(digits));
}

export function fixed(value: Measured, decimals: number): string {
  return typeof value === 'number' ? withMinus(value.toFixed(decimals)) : NOTHING;
}

export function percentage(share: Measured, decimals = 1): string {
  return typeof share === 'number' ? `${fixed(100 * share, decimals)}%` : NOTHING;
}

export function between(
  bounds: readonly number[] | null | undefined,
  show = (end: number) => significant(end),
): string {
  return bounds ? `${show(bounds[0])} to ${show(bounds[1])}` : NOTHING;
}

export function plural(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function shortened(text: string, length: number): string {
  const letters = [...text];
  return letters.length > length ? `${letters.slice(0, length - 1).join('')}…` : text;
}

/** Lines of at most so many letters, broken between words or after a hyphen where there are any. */
export function wrapped(text: string, letters: number): string[] {
  const most = Math.max(1, Math.floor(letters));
  return text.match(new RegExp(`\\S.{0,${most - 1}}(?:(?=\\s|$)|(?<=\\w[-…]))|\\S{${most}}`, 'gsu')) ?? [];
}

/** The least of 1, 2, 5, 10, 20, … at any scale that reaches `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** At most about `count` round values. */
export function ticksBetween(least: number, most: number, count: number): number[] {
  const step = roundStep((most - least) / count);
  const first = Math.ceil(least / step - 1e-9);
  const length = Math.floor(most / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, tick) => Number(((first + tick) * step).toPrecision(12)));
}

function withMinus(text: string): string {
  return /^-[0.]*$/.test(text) ? text.slice(1) : text.replace(/^-/, '−');
}
