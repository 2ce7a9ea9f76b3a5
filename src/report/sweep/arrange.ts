/** How a grid of any shape is laid out: one key across, one as curves, and the rest as panels. */

import { basename, extname } from 'node:path';
import { InputError } from '../../errors.js';
import { suggest } from '../../files/input/suggest.js';
import type { Overrides } from '../../scenario/overrides.js';
import { describePoint, gridOf, labelOf } from '../../study/sweep/grid.js';
import type { Axis, Study } from '../../study/sweep/study.js';
import type { CurveAxis } from '../curve-chart.js';
import { SERIES_COLOURS } from '../theme.js';
import { titleOfKey } from './titles.js';

/** Values that span this ratio, and crowd at the low end, go on a log scale. */
const LOG_RATIO = 30;

export interface Panel {
  title: string;
  curves: { name: string; look: number; points: { x: number | string; values: Overrides }[] }[];
}

export interface Arrangement {
  x: CurveAxis;
  panels: Panel[];
}

const isNumeric = ({ values }: Axis): boolean => values.every((value) => typeof value === 'number');

/** Undefined when nothing is varied. */
export function arrange({ vary, baseline }: Study, xKey?: string): Arrangement | undefined {
  const varied = vary.filter(({ key, values }) => values.length > 1 || key === xKey);
  const merit = (axis: Axis): number =>
    axis.values.length + (isNumeric(axis) ? 1e6 : 0) - (axis.key === baseline?.key ? 1e5 : 0);
  const across =
    xKey === undefined ? varied.toSorted((a, b) => merit(b) - merit(a))[0] : vary.find(({ key }) => key === xKey);
  if (!across) {
    if (xKey === undefined) return undefined;
    const keys = vary.map(({ key }) => key);
    throw new InputError(`the sweep does not vary ${xKey}. ${suggest(xKey, keys)}`);
  }

  const others = varied.filter((axis) => axis !== across);
  const series: Axis | undefined = others.find(({ key }) => key === baseline?.key) ?? others.at(-1);
  const places = isNumeric(across) ? (across.values as number[]) : namesOf(across);
  const constants = gridOf(vary.filter((axis) => !varied.includes(axis)))[0];
  const panels = gridOf(others.filter((axis) => axis !== series)).flatMap((held) => {
    const curves = (series ? curveNames(series) : ['']).map((name, look) => ({
      name,
      look,
      points: across.values.map((value, index) => ({
        x: places[index],
        values: { ...constants, ...held, ...(series && { [series.key]: series.values[look] }), [across.key]: value },
      })),
    }));
    const { length } = SERIES_COLOURS;
    return Array.from({ length: Math.ceil(curves.length / length) }, (_, part) => ({
      title: describePoint(held),
      curves: curves.slice(part * length, (part + 1) * length),
    }));
  });
  return { x: { title: titleOfKey(across.key), scale: scaleOf(across) }, panels };
}

export function shortLabelOf(value: unknown): string {
  return typeof value === 'string' && extname(value) ? basename(value) : labelOf(value);
}

/** A file goes by its name alone, unless two have the same. */
function namesOf({ values }: Axis): string[] {
  const candidates = [values.map(shortLabelOf), values.map(labelOf), values.map((value) => JSON.stringify(value))];
  return candidates.find((names) => new Set(names).size === values.length) as string[];
}

function curveNames(axis: Axis): string[] {
  const isSelfEvident = axis.values.every((value) => typeof value === 'string');
  return namesOf(axis).map((name) => (isSelfEvident ? name : `${axis.key.split('.').at(-1)} = ${name}`));
}

function scaleOf(axis: Axis): CurveAxis['scale'] {
  if (!isNumeric(axis)) return 'names';
  const values = (axis.values as number[]).toSorted((a, b) => a - b);
  const positive = values.filter((value) => value > 0);
  const [least, median, most] = [positive[0], positive[(positive.length - 1) >> 1], positive[positive.length - 1]];
  if (values[0] < 0 || positive.length < 3 || most < LOG_RATIO * least || median > most / 5) return 'linear';
  return values[0] === 0 ? 'symlog' : 'log';
}
