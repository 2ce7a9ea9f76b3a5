import { NO_WRAP, type Point } from '../../math/plane.js';
import { toCsv } from '../../output/csv.js';
import type { Layout } from './layout.js';
import { positionAt } from './position-at.js';
import { Span } from './reading.js';
import { zoneGraph } from './zone-graph.js';

/** What a run would make of the layout. */
export interface LayoutGeometry {
  area: number;
  zoneRadius: number;
  /** The side of a torus; left out on a plane. */
  period?: number;
}

export interface LayoutNode extends Point {
  id: string;
}

/** A layout at one moment: what `wanet layout --json` prints. */
export interface LayoutSummary {
  format: string;
  atSeconds: number;
  nodes: LayoutNode[];
  distinctPoints: number;
  extent: { xMin: number; xMax: number; yMin: number; yMax: number };
  /** The area, density and zone are those of a run, which fixes them at time 0. */
  area: number;
  density: number;
  wraps: boolean;
  zoneRadius: number;
  /** The radio range that the file states. */
  rangeMetres: number | null;
  neighbours: { least: number; mean: number; most: number };
  /** Connected parts, where a link joins nodes in each other's zone. `isolated` counts parts of one node. */
  parts: { count: number; largest: number; isolated: number };
  trace: { durationSeconds: number; loops: boolean; movingNodes: number } | null;
  warnings: string[];
}

/** Where the nodes are at `seconds`. */
export function positionsAt({ x, y, movement }: Layout, seconds: number): Pick<Layout, 'x' | 'y'> {
  if (!movement) return { x, y };
  const moved = { x: new Float64Array(x.length), y: new Float64Array(y.length) };
  const position = { x: 0, y: 0 };
  for (const node of x.keys()) {
    positionAt(movement, node, seconds, position);
    moved.x[node] = position.x;
    moved.y[node] = position.y;
  }
  return moved;
}

export function summariseLayout(layout: Layout, geometry: LayoutGeometry, atSeconds = 0): LayoutSummary {
  const { area, zoneRadius, period = NO_WRAP } = geometry;
  const { format, ids, movement, warnings } = layout;
  const { x, y } = positionsAt(layout, atSeconds);
  const { neighbours, partSizes } = zoneGraph({ x, y }, zoneRadius, period);
  const [across, up, counts] = [x, y, neighbours].map((values) => Span.of(values));
  const links = neighbours.reduce((sum, count) => sum + count, 0);
  const movingNodes =
    movement?.tracks.filter((track) => Span.of(track.x).width + Span.of(track.y).width > 0).length ?? 0;
  return {
    format,
    atSeconds,
    nodes: ids.map((id, node) => ({ id, x: x[node], y: y[node] })),
    distinctPoints: new Set(ids.map((_, node) => `${x[node]},${y[node]}`)).size,
    extent: { xMin: across.least, xMax: across.most, yMin: up.least, yMax: up.most },
    area,
    density: ids.length / area,
    wraps: period !== NO_WRAP,
    zoneRadius,
    rangeMetres: layout.rangeMetres ?? null,
    neighbours: { least: counts.least, mean: links / ids.length, most: counts.most },
    parts: { count: partSizes.length, largest: partSizes[0], isolated: partSizes.filter((size) => size === 1).length },
    trace: movement ? { durationSeconds: movement.durationSeconds, loops: movement.loops, movingNodes } : null,
    warnings,
  };
}

/** A table of `id,x_m,y_m` that reads back as the same nodes. */
export function layoutCsv(nodes: readonly LayoutNode[]): string {
  return toCsv(
    ['id', 'x_m', 'y_m'],
    nodes.map(({ id, x, y }) => ({ id, x_m: x, y_m: y })),
  );
}
