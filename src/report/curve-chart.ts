import type { Estimate } from '../math/statistics.js';
import { leastAndMostOf } from '../math/sums.js';
import type { Layer, LayeredSpec } from './chart.js';
import { wrapped } from './format.js';
import { COLOURS, NUMBER_FORMAT, SERIES_COLOURS, SERIES_DASHES, SERIES_SHAPES } from './theme.js';

const MAX_MARKED_POINTS = 30;
const MAX_TICKED_VALUES = 9;
const LETTER_PIXELS = 7;
/** What fits beside the plot in one line. */
const Y_TITLE_LETTERS = 30;
const LEAST_LINE_LETTERS = 10;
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
  /** A level to compare with. */
  level?: number;
  legendTitle?: string;
  /** Curves that may be equal get their own dashes and open markers, so that none hides another. */
  mayCoincide?: boolean;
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
  { x, y, curves, level, legendTitle, mayCoincide = false }: CurvePlot,
  widthPixels: number,
  legendPixels = widthPixels,
): LayeredSpec {
  const values = curves.flatMap(({ name, points, isDashed = false, isUnmarked }, curve) =>
    points.map(({ x, estimate }) => {
      const [low = null, high = null] = estimate?.ci95 ?? [];
      const isMarked = !isUnmarked && points.length <= MAX_MARKED_POINTS;
      return {
        name,
        curve,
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
        symbolStrokeWidth: mayCoincide ? 1.5 : 0,
        ...(legendTitle && {
          title: legendTitle,
          titleFontSize: 12,
          titleFontWeight: 'normal' as const,
          titleLimit: widthPixels,
          offset: 10,
        }),
        labelOffset: 7,
        labelLimit: mayCoincide ? 0 : widthPixels - 100,
      }
    : null;
  const byName = { field: 'name', type: 'nominal' } as const;
  const colour = { ...byName, scale: { domain: names, range: inPalette(SERIES_COLOURS) } };
  // In the legend, a curve without markers shows its line.
  const shapes = inPalette(SERIES_SHAPES).map((shape, index) =>
    curves[index].isUnmarked ? (curves[index].isDashed ? DASHED_LINE : SOLID_LINE) : shape,
  );

  const isNamed = x.scale === 'names';
  const places = [...new Set(values.map(({ x }) => x))];
  const across = horizontal(x, places, widthPixels);
  const turnedPixels = isNamed && !linesOfNames(places, widthPixels) ? LETTER_PIXELS * longestOf(places) : 0;
  const place = { x: across, ...(isNamed && { xOffset: { ...byName, scale: { domain: names } } }) };
  const up = {
    type: 'quantitative',
    title: mayCoincide ? wrapped(y.title, Y_TITLE_LETTERS) : y.title,
    scale: {
      ...(y.scale === 'log' ? { type: 'log' as const } : { zero: false }),
      nice: true,
      ...(y.domain && { domain: y.domain }),
    },
    axis: { tickCount: y.scale === 'log' ? 4 : 6, format: NUMBER_FORMAT },
  } as const;
  const mean = { ...place, y: { ...up, field: 'mean' }, color: { ...colour, legend } };
  const interval = { ...mean, y: { ...up, field: 'low' }, y2: { field: 'high' } };
  // A filled band would fill the legend's open markers.
  const unlistedBand = {
    ...place,
    y: interval.y,
    y2: interval.y2,
    fill: {
      field: 'curve',
      type: 'nominal' as const,
      scale: { ...colour.scale, domain: [...names.keys()] },
      legend: null,
    },
  };
  const line = (isDashed: boolean): Layer => ({
    transform: [{ filter: { field: 'isDashed', equal: isDashed } }],
    mark: { type: 'line', strokeWidth: 1.7, strokeJoin: 'round', ...(isDashed && { strokeDash: [6, 4] }) },
    encoding: mean,
  });
  const ownLines = inPalette(SERIES_DASHES).map(
    (strokeDash, index): Layer => ({
      transform: [{ filter: { field: 'curve', equal: index } }],
      mark: { type: 'line', strokeWidth: 1.7, strokeJoin: 'round', strokeDash },
      encoding: mean,
    }),
  );
  const edges = ['low', 'high'].map(
    (field): Layer => ({
      mark: { type: 'line', strokeWidth: 0.6, opacity: 0.6 },
      encoding: { ...mean, y: { ...up, field } },
    }),
  );
  const joined: Layer[] = [
    { mark: { type: 'area', opacity: mayCoincide ? 0.1 : 0.16 }, encoding: mayCoincide ? unlistedBand : interval },
    ...(mayCoincide ? [...edges, ...ownLines] : [line(false), line(true)]),
  ];
  const hasBars = isNamed || curves.every(({ points }) => points.filter(({ estimate }) => estimate?.ci95).length < 2);
  const levelLine: Layer = {
    data: { values: [{ level }] },
    mark: { type: 'rule', color: COLOURS.grey, ...(!mayCoincide && { strokeDash: [5, 4] }) },
    encoding: { y: { ...up, field: 'level' } },
  };
  return {
    height:
      280 +
      turnedPixels +
      (legendTitle ? 10 : 0) +
      (hasLegend ? 20 + LEGEND_ROW_PIXELS * Math.ceil(names.length / columns) : 0),
    data: { values },
    layer: [
      ...(level === undefined ? [] : [levelLine]),
      ...(isNamed ? [] : joined),
      ...(hasBars ? [{ mark: { type: 'rule', strokeWidth: 2 }, encoding: interval } as Layer] : []),
      {
        transform: isNamed ? [] : [{ filter: { field: 'isMarked', equal: true } }],
        mark: {
          type: 'point',
          filled: !mayCoincide,
          opacity: 1,
          size: isNamed || mayCoincide ? 70 : 38,
          strokeWidth: 1.5,
        },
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

const longestOf = (names: (number | string)[]): number => Math.max(0, ...names.map((name) => String(name).length));

/** Each name in lines that fit under its place. Undefined if the names must be turned instead. */
function linesOfNames(names: (number | string)[], widthPixels: number): string[][] | undefined {
  const letters = (widthPixels - 70) / names.length / LETTER_PIXELS - 1;
  if (letters < Math.min(LEAST_LINE_LETTERS, longestOf(names))) return undefined;
  return names.map((name) => wrapped(String(name), letters));
}

function horizontal({ title, scale = 'linear', domain }: CurveAxis, places: (number | string)[], widthPixels: number) {
  if (scale === 'names') {
    const lines = linesOfNames(places, widthPixels);
    const axis = {
      ...(lines
        ? { labelAngle: 0, labelExpr: `${JSON.stringify(lines)}[indexof(domain('x'), datum.value)]` }
        : { labelAngle: -60 }),
      labelLimit: 0,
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
  const isDiscrete = scale !== 'linear' || numbers.every(Number.isInteger);
  const hasOwnTicks = isDiscrete && (numbers.length <= MAX_TICKED_VALUES || scale === 'symlog');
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
