/** A knob is a number of a fault that a hunt may choose: how it is drawn, and which values are simpler. */

import type { Path } from '../../files/input/place.js';

export interface Range {
  min: number;
  max: number;
}

export interface Knob extends Range {
  /** Within the fault. */
  path: Path;
  /** Less of a length or a strength is a milder fault. A start and any other number can only be made rounder. */
  role: 'length' | 'strength' | 'start' | 'other';
  isWhole: boolean;
  /** The least value above 0 that a scenario takes: a slot, for a time. */
  least: number;
}

/** A range this wide is drawn evenly over its orders of magnitude. */
const WIDE_RATIO = 10;
const DRAWN_DIGITS = 3;
const ROUND_STEPS = [1, 2, 5];

/** Without the dust of binary fractions. */
export const tidy = (value: number): number => Number(value.toPrecision(12)) + 0;

/** The place of the last of so many significant digits. */
const stepOf = (value: number, digits: number): number => 10 ** (Math.floor(Math.log10(Math.abs(value))) - digits + 1);

export function allows({ min, max, isWhole, least }: Knob, value: number): boolean {
  return value >= min && value <= max && (!isWhole || Number.isInteger(value)) && !(value > 0 && value < least);
}

/** `share` is uniform in (0, 1). */
export function drawValue(knob: Knob, share: number): number {
  const { min, max, isWhole, role } = knob;
  if (min === max) return min;
  const isWide = role !== 'start' && min > 0 && max >= WIDE_RATIO * min;
  if (isWhole && !isWide) return min + Math.floor(share * (max - min + 1));
  const exact = isWide ? min * (max / min) ** share : min + share * (max - min);
  const step = Math.max(stepOf(isWide ? exact : max - min, DRAWN_DIGITS), Number(isWhole));
  const value = Math.min(max, tidy(step * Math.round(exact / step)));
  return allows(knob, value) ? value : min;
}

/** The range's lower end, and then 1, 2, 5, 10 and so on, up to `value`. */
export function smallerValues(knob: Knob, value: number): number[] {
  if (value <= knob.min) return [];
  const values = [knob.min];
  for (let decade = stepOf(knob.min || knob.max / 10 ** DRAWN_DIGITS, 1); decade < value; decade *= 10)
    values.push(...ROUND_STEPS.map((step) => tidy(step * decade)));
  return [...new Set(values)].filter((other) => other < value && allows(knob, other));
}

/** Its neighbours below and above that have fewer significant digits, the roundest first. */
export function rounderValues(knob: Knob, value: number): number[] {
  if (value === knob.min || value === 0) return [];
  const values: number[] = [];
  for (let digits = 1; Number(value.toPrecision(digits)) !== value; digits++) {
    const step = stepOf(value, digits);
    values.push(tidy(step * Math.floor(value / step)), tidy(step * Math.ceil(value / step)));
  }
  return [...new Set(values)].filter((other) => other !== value && allows(knob, other));
}
