import type { Estimate } from '../math/statistics.js';
import { leastAndMostOf } from '../math/sums.js';
import type { Layer, LayeredSpec } from './chart.js';
import { COLOURS, NUMBER_FORMAT, SERIES_COLOURS, SERIES_SHAPES } from './theme.js';

const MAX_MARKED_POINTS = 30;
const MAX_TICKED_VALUES = 9;
const LETTER_PIXELS = 7;
const LEGEND_ROW_PIXELS = 18;

export interface Curve {
  name: string;
  /** Its place in the palette; left out: its place among the curves. */
  look?: number;
  isDashed?: boolean;
  isUnmarked?: boolean;
  /** A null estimate leaves a gap. */
  points: { x: number | string; estimate: Estimate | null }[];
}

export interface CurveAxis {
  title: string;
  /** `symlog` is a log scale with room for 0. On `names` the points are not joined, and have error bars. */
  scale?: 'linear' | 'log' | 'symlog' | 'names';
  domain?: [number, number];
}

export interface CurvePlot {
  x: CurveAxis;
  y: CurveAxis;
  curves: Curve[];
  /** A dashed level to compare with. */
  level?: number;
}

/** From the lowest to the highest end of any interval, so that several charts can share an axis. */
export function extentOf(curves: Curve[]): [number, number] {
  const ends = curves.flatMap(({ points }) =>
    points.flatMap(({ estimate }) => (estimate ? (estimate.ci95 ?? [estimate.mean]) : [])),
  );
  return leastAndMostOf(ends);
}

/** Means joined by lines, each within its 95% band. */
export function curveChart(
  { x, y, curves, level }: CurvePlot,
  widthPixels: number,
  legendPixels = widthPixels,
): LayeredSpec {
  const values = curves.flatMap(({ name, points, isDashed = false, isUnmarked }) =>
    points.map(({ x, estimate }) => {
      const [low = null, high = null] = estimate?.ci95 ?? [];
      const isMarked = !isUnmarked && points.length <= MAX_MARKED_POINTS;
      return {
        name,
        x,
        mean: estimate?.mean ?? null,
        low: y.scale === 'log' && (low ?? 0) <= 0 ? null : low,
        high,
        isDashed,
        isMarked,
      };
    }),
  );
  const names = curves.map(({ name }) => name);
  const inPalette = <Value>(palette: Value[]): Value[] =>
    curves.map(({ look }, index) => palette[(look ?? index) % palette.length]);
  const nameLength = Math.min(36, Math.max(...names.map(({ length }) => length)));
  const columns = Math.max(1, Math.floor((legendPixels - 60) / (nameLength * LETTER_PIXELS + 44)));
  const hasLegend = names.some(Boolean);
  const legend = hasLegend
    ? {
        columns,
        symbolSize: 110,
        symbolOpacity: 1,
        symbolStrokeWidth: 0,
        labelOffset: 7,
        labelLimit: widthPixels - 100,
      }
    : null;
  const byName = { field: 'name', type: 'nominal' } as const;
  const colour = { ...byName, scale: { domain: names, range: inPalette(SERIES_COLOURS) } };
  // In the legend, a curve without markers shows its line.
  const shapes = inPalette(SERIES_SHAPES).map((shape, index) =>
    curves[index].isUnmarked ? (curves[index].isDashed ? DASHED_LINE : SOLID_LINE) : shape,
  );

  const isNamed = x.scale === 'names';
  const across = horizontal(x, [...new Set(values.map(({ x }) => x))], widthPixels);
  const place = { x: across, ...(isNamed && { xOffset: { ...byName, scale: { domain: names } } }) };
  const up = {
    type: 'quantitative',
    title: y.title,
    scale: {
      ...(y.scale === 'log' ? { type: 'log' as const } : { zero: false }),
      nice: true,
      ...(y.domain && { domain: y.domain }),
    },
    axis: { tickCount: y.scale === 'log' ? 4 : 6, format: NUMBER_FORMAT },
  } as const;
  const mean = { ...place, y: { ...up, field: 'mean' }, color: { ...colour, legend } };
  const interval = { ...mean, y: { ...up, field: 'low' }, y2: { field: 'high' } };
  const line = (isDashed: boolean): Layer => ({
    transform: [{ filter: { field: 'isDashed', equal: isDashed } }],
    mark: { type: 'line', strokeWidth: 1.7, strokeJoin: 'round', ...(isDashed && { strokeDash: [6, 4] }) },
    encoding: mean,
  });
  const joined: Layer[] = [{ mark: { type: 'area', opacity: 0.16 }, encoding: interval }, line(false), line(true)];
  const hasBars = isNamed || curves.every(({ points }) => points.filter(({ estimate }) => estimate?.ci95).length < 2);
  const levelLine: Layer = {
    data: { values: [{ level }] },
    mark: { type: 'rule', color: COLOURS.grey, strokeDash: [5, 4] },
    encoding: { y: { ...up, field: 'level' } },
  };
  return {
    height: 280 + (hasLegend ? 20 + LEGEND_ROW_PIXELS * Math.ceil(names.length / columns) : 0),
    data: { values },
    layer: [
      ...(level === undefined ? [] : [levelLine]),
      ...(isNamed ? [] : joined),
      ...(hasBars ? [{ mark: { type: 'rule', strokeWidth: 2 }, encoding: interval } as Layer] : []),
      {
        transform: isNamed ? [] : [{ filter: { field: 'isMarked', equal: true } }],
        mark: { type: 'point', filled: true, opacity: 1, size: isNamed ? 70 : 38 },
        encoding: {
          ...mean,
          shape: { ...byName, scale: { domain: names, range: shapes }, legend },
        },
      },
    ],
  };
}

const SOLID_LINE = 'M-1.6,-0.2H1.6V0.2H-1.6Z';
const DASHED_LINE = 'M-1.6,-0.2H-0.3V0.2H-1.6ZM0.3,-0.2H1.6V0.2H0.3Z';

function horizontal({ title, scale = 'linear', domain }: CurveAxis, places: (number | string)[], widthPixels: number) {
  if (scale === 'names') {
    const letters = places.reduce<number>((most, place) => Math.max(most, String(place).length), 0);
    const isCrowded = places.length * (letters + 1) * LETTER_PIXELS > widthPixels - 70;
    const axis = {
      labelAngle: isCrowded ? -35 : 0,
      labelLimit: isCrowded ? 110 : widthPixels,
      labelOverlap: places.length > 15,
    };
    return {
      field: 'x',
      type: 'nominal',
      title,
      scale: { domain: places, type: 'band', paddingInner: 0.55, paddingOuter: 0.3 },
      axis,
    } as const;
  }
  const numbers = (places as number[]).toSorted((a, b) => a - b);
  const hasOwnTicks = scale !== 'linear' && (numbers.length <= MAX_TICKED_VALUES || scale === 'symlog');
  const ticks = hasOwnTicks ? { values: numbers } : { tickCount: Math.round(widthPixels / 80) + 1 };
  return {
    field: 'x',
    type: 'quantitative',
    title,
    scale: {
      type: scale,
      ...(scale !== 'log' && { zero: false }),
      nice: false,
      ...(domain ? { domain } : { padding: 10 }),
      ...(scale === 'symlog' && { constant: numbers.find((value) => value > 0) }),
    },
    axis: { ...ticks, format: NUMBER_FORMAT },
  } as const;
}

export function scaled(estimate: Estimate | null | undefined, factor: number): Estimate | null {
  if (!estimate) return null;
  const { mean, ci95 } = estimate;
  return { mean: factor * mean, ci95: ci95 && [factor * ci95[0], factor * ci95[1]] };
}
