/** How a grid of any shape is laid out: one key across, one as curves, and the rest as panels. */

import { InputError } from '../../errors.js';
import { suggest } from '../../files/input/suggest.js';
import type { Overrides } from '../../scenario/overrides.js';
import { gridOf } from '../../study/sweep/grid.js';
import type { Axis, Study } from '../../study/sweep/study.js';
import type { CurveAxis } from '../curve-chart.js';
import { SERIES_COLOURS } from '../theme.js';
import { keyTitlesOf } from './key-titles.js';

/** Values that span this ratio, and crowd at the low end, go on a log scale. */
const LOG_RATIO = 30;

export interface Panel {
  /** The values that it holds fixed, in words. */
  title: string;
  curves: { name: string; look: number; points: { x: number | string; values: Overrides }[] }[];
}

export interface Arrangement {
  x: CurveAxis;
  /** What varies across a chart, and from curve to curve. */
  xName: string;
  legendTitle?: string;
  panels: Panel[];
}

const isNumeric = ({ values }: Axis): boolean => values.every((value) => typeof value === 'number');

/** Undefined when nothing is varied. */
export function arrange(study: Study, xKey?: string): Arrangement | undefined {
  const { vary, baseline } = study;
  const titles = keyTitlesOf(study);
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
  const places = isNumeric(across) ? (across.values as number[]) : across.values.map(titles[across.key].nameOf);
  const constants = gridOf(vary.filter((axis) => !varied.includes(axis)))[0];
  const panels = gridOf(others.filter((axis) => axis !== series)).flatMap((held) => {
    const curves = (series ? series.values.map(titles[series.key].nameOf) : ['']).map((name, look) => ({
      name,
      look,
      points: across.values.map((value, index) => ({
        x: places[index],
        values: { ...constants, ...held, ...(series && { [series.key]: series.values[look] }), [across.key]: value },
      })),
    }));
    const { length } = SERIES_COLOURS;
    return Array.from({ length: Math.ceil(curves.length / length) }, (_, part) => ({
      title: Object.entries(held)
        .map(([key, value]) => `${titles[key].name} ${titles[key].quantityOf(value)}`)
        .join(', '),
      curves: curves.slice(part * length, (part + 1) * length),
    }));
  });
  const { heading, name } = titles[across.key];
  const legendTitle = series && titles[series.key].heading;
  return { x: { title: heading, scale: scaleOf(across) }, xName: name, legendTitle, panels };
}

function scaleOf(axis: Axis): CurveAxis['scale'] {
  if (!isNumeric(axis)) return 'names';
  const values = (axis.values as number[]).toSorted((a, b) => a - b);
  const positive = values.filter((value) => value > 0);
  const [least, median, most] = [positive[0], positive[(positive.length - 1) >> 1], positive[positive.length - 1]];
  if (values[0] < 0 || positive.length < 3 || most < LOG_RATIO * least || median > most / 5) return 'linear';
  return values[0] === 0 ? 'symlog' : 'log';
}
