import { Span } from '../../layouts/reading.js';
import { NO_WRAP, type Point } from '../../math/plane.js';
import type { RunResult } from '../../measure/result.js';
import { zoneGraph } from '../../plan/zone-graph.js';
import type { SavedLayout } from '../../runtime/run-folder.js';
import type { Layer, LayeredSpec } from '../chart.js';
import { shortened } from '../format.js';
import { COLOURS } from '../theme.js';

export const MAX_DOTS = 3000;
const MAX_NAMED_NODES = 30;
const AXIS_PIXELS = 70;
const OUTLINE_CORNERS = 72;

/** The homes to scale, coloured by how many neighbours each has, with the places of faults. */
export function mapChart(
  { network, scenario }: RunResult,
  { nodes, period }: SavedLayout,
): (width: number) => LayeredSpec {
  const [x, y] = [Float64Array.from(nodes, ({ x }) => x), Float64Array.from(nodes, ({ y }) => y)];
  const { neighbours } = zoneGraph({ x, y }, network.zoneRadius, period ?? NO_WRAP);
  const stride = Math.ceil(nodes.length / MAX_DOTS);
  const dots = nodes.flatMap(({ id, x, y }, node) =>
    node % stride === 0 ? { id: shortened(id, 14), x, y, neighbours: neighbours[node] } : [],
  );
  const [across, up] =
    period === null
      ? rangesAround(Span.of(x), Span.of(y), network.zoneRadius)
      : [
          [0, period],
          [0, period],
        ];
  const within = ([least, most]: number[], value: number): number => Math.min(most, Math.max(least, value));
  const onMap = ({ x, y }: Point): Point => ({ x: within(across, x), y: within(up, y) });
  const regions = scenario.faults
    .slice(0, 50)
    .flatMap(({ region }, fault) =>
      region ? outlineOf(region).map((corner, step) => ({ ...onMap(corner), fault, step })) : [],
    );
  const jammers = scenario.faults.flatMap((fault) =>
    fault.type === 'jammer' && fault.x === within(across, fault.x) && fault.y === within(up, fault.y)
      ? { x: fault.x, y: fault.y, id: 'jammer' }
      : [],
  );
  const names = (values: object[]): Layer => ({
    data: { values },
    mark: { type: 'text', dy: -12, color: COLOURS.ink },
    encoding: { text: { field: 'id' } },
  });

  return (widthPixels) => {
    const pixelsPerUnit = (widthPixels - AXIS_PIXELS) / Math.max(across[1] - across[0], up[1] - up[0]);
    const [width, height] = [across, up].map(([least, most]) => (most - least) * pixelsPerUnit);
    const axis = (field: 'x' | 'y', domain: number[], pixels: number) =>
      ({
        field,
        type: 'quantitative',
        title: `${field} (m)`,
        scale: { domain, nice: false, zero: false },
        axis: { tickCount: Math.ceil(pixels / 70) },
      }) as const;
    const colour = {
      field: 'neighbours',
      type: 'quantitative',
      scale: { scheme: { name: 'viridis', extent: [0, 0.88] }, zero: new Set(neighbours).size === 1 },
      legend: {
        title: 'Neighbours in the zone',
        titleFontWeight: 'normal',
        titleLimit: 300,
        gradientLength: 180,
        gradientThickness: 8,
        tickMinStep: 1,
        format: 'd',
      },
    } as const;
    return {
      autosize: 'pad',
      width,
      height,
      encoding: { x: axis('x', across, width), y: axis('y', up, height) },
      layer: [
        {
          data: { values: regions },
          mark: { type: 'line', stroke: COLOURS.orange, fill: COLOURS.orange, fillOpacity: 0.14, strokeWidth: 1 },
          encoding: { detail: { field: 'fault' }, order: { field: 'step', type: 'quantitative' } },
        },
        {
          data: { values: dots },
          mark: { type: 'circle', opacity: 1, size: Math.min(80, Math.max(5, (width * height) / dots.length / 14)) },
          encoding: { color: colour },
        },
        {
          data: { values: jammers },
          mark: { type: 'point', shape: 'cross', angle: 45, filled: true, size: 140, color: COLOURS.vermilion },
        },
        names([...jammers, ...(nodes.length <= MAX_NAMED_NODES ? dots : [])]),
      ],
    } as LayeredSpec;
  };
}

/** With room around a line of nodes, or a single one. */
function rangesAround(across: Span, up: Span, fallback: number): number[][] {
  const side = Math.max(across.width, up.width) || fallback;
  return [across, up].map(({ least, width }) => {
    const room = Math.max(side / 14, (side / 2 - width) / 2);
    return [least - room, least + width + room];
  });
}

function outlineOf(region: NonNullable<RunResult['scenario']['faults'][number]['region']>): Point[] {
  if (!('radius' in region)) {
    const { xMin, xMax, yMin, yMax } = region;
    return [xMin, xMax, xMax, xMin, xMin].map((x, corner) => ({ x, y: corner === 2 || corner === 3 ? yMax : yMin }));
  }
  return Array.from({ length: OUTLINE_CORNERS + 1 }, (_, corner) => {
    const angle = (2 * Math.PI * corner) / OUTLINE_CORNERS;
    return { x: region.x + region.radius * Math.cos(angle), y: region.y + region.radius * Math.sin(angle) };
  });
}
