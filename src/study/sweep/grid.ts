import { InputError } from '../../errors.js';
import { grouped } from '../../files/output/counts.js';
import type { Overrides } from '../../scenario/overrides.js';
import type { Axis } from './study.js';

export const MAX_GRID_POINTS = 10_000;

export function checkAxes(axes: readonly Axis[]): void {
  for (const { key, values } of axes) {
    if (!Array.isArray(values) || values.length === 0) throw new InputError(`vary ${key}: give a list of values`);
    const seen = new Set<string>();
    for (const value of values) {
      if (value === undefined || (typeof value === 'number' && !Number.isFinite(value)))
        throw new InputError(`vary ${key}: ${value} is not a value; null leaves the key out`);
      const text = JSON.stringify(value);
      if (seen.has(text)) throw new InputError(`vary ${key}: ${labelOf(value)} is listed twice`);
      seen.add(text);
    }
  }
  if (sizeOf(axes) > MAX_GRID_POINTS) {
    const sizes = axes.map(({ values }) => grouped(values.length)).join(' × ');
    throw new InputError(`the grid would have ${sizes} points; the limit is ${grouped(MAX_GRID_POINTS)} in all`);
  }
}

export function sizeOf(axes: readonly Axis[]): number {
  return axes.reduce((size, { values }) => size * values.length, 1);
}

/** Every combination, with the last axis changing fastest. No axes give one point. */
export function gridOf(axes: readonly Axis[]): Overrides[] {
  return axes.reduce<Overrides[]>(
    (points, { key, values }) => points.flatMap((point) => values.map((value) => ({ ...point, [key]: value }))),
    [{}],
  );
}

export function labelOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function describePoint(values: Overrides): string {
  return Object.entries(values)
    .map(([key, value]) => `${key}=${labelOf(value)}`)
    .join(', ');
}
