/** Measured points against modelled lines. */

import type { Layer, LayeredSpec } from '../chart.js';
import { COLOURS } from '../theme.js';

export type Points = [x: number, y: number][];

export interface Comparison {
  xTitle: string;
  yTitle: string;
  logAxis?: 'x' | 'y';
  measured: Points;
  modelled: Points;
  /** Further lines, dashed, and what the legend calls them. */
  guides?: { name: string; lines: Points[] };
}

const MAX_POINTS = 1500;

export function comparisonChart({ xTitle, yTitle, logAxis, measured, modelled, guides }: Comparison): LayeredSpec {
  const names = ['measured', ...(modelled.length > 0 ? ['modelled'] : []), ...(guides ? [guides.name] : [])];
  const axis = (field: 'x' | 'y', title: string) =>
    ({
      field,
      type: 'quantitative',
      title,
      scale: field === logAxis ? { type: 'log', nice: false, padding: 8 } : { zero: false },
      axis: { tickCount: field === logAxis ? 4 : 6, format: ',.6~g' },
    }) as const;
  const layer = (name: string, points: Points, mark: object): Layer =>
    ({
      data: { values: points.map(([x, y]) => ({ x, y, name })) },
      mark,
      encoding: {
        x: axis('x', xTitle),
        y: axis('y', yTitle),
        color: {
          field: 'name',
          scale: { domain: names, range: [COLOURS.blue, COLOURS.vermilion, COLOURS.grey] },
          legend: { symbolOpacity: 1 },
        },
      },
    }) as Layer;
  const stride = Math.ceil(measured.length / MAX_POINTS);
  const shown = measured.filter((_, index) => index % stride === 0);
  const isCrowded = shown.length > 100;
  return {
    height: 300,
    layer: [
      layer('measured', shown, { type: 'circle', size: isCrowded ? 20 : 45, opacity: isCrowded ? 0.45 : 0.9 }),
      ...(guides?.lines ?? []).map((line) =>
        layer(names[names.length - 1], line, { type: 'line', strokeDash: [4, 4], strokeWidth: 1 }),
      ),
      layer('modelled', modelled, { type: 'line', strokeWidth: 2 }),
    ],
  };
}
