import type { Equipment, Movement } from '../../files/layouts/layout.js';
import { moves } from '../../files/layouts/position-at.js';
import { toCsv } from '../../files/output/csv.js';
import { Span } from '../../files/reading/span.js';
import { NO_WRAP } from '../../math/plane.js';
import { terrainWarning } from '../../scenario/plan/packet/review-terrain.js';
import type { Scenario, ScenarioInput } from '../../scenario/schema.js';
import { type LayoutNode, type Snapshot, takeSnapshot } from './snapshot.js';
import { type WeakLink, weakLinksOf } from './weak-links.js';

/** A layout at one moment: what `wanet layout --json` prints. */
export interface LayoutSummary {
  /** The file's format, or `poisson` or `listed`. */
  format: string;
  atSeconds: number;
  distinctPoints: number;
  extent: { xMin: number; xMax: number; yMin: number; yMax: number };
  /** The area, density and zone are those of a run, which fixes them from the layout at its start. */
  area: number;
  density: number;
  wraps: boolean;
  zoneRadius: number;
  /** The radio range that the file states. */
  rangeMetres: number | null;
  /** The longest link of a run: the zone radius, or how far its radio reaches. Null with measured links. */
  linkRange: number | null;
  /** The nodes that a node has a link with. */
  neighbours: { least: number; mean: number; most: number };
  /** Connected parts. `isolated` counts parts of one node. */
  parts: { count: number; largest: number; isolated: number };
  /** Those that the scenario's messages are for, and those that pass none on. */
  sinks: string[];
  nonRelays: string[];
  /** The nodes that reach no sink, or without sinks those outside the largest part that relays hold together. */
  cutOff: string[];
  /** On a packet radio with a modelled channel. */
  weakLinks: WeakLink[];
  trace: { durationSeconds: number; loops: boolean; movingNodes: number } | null;
  /** Nodes so far from the others that the area, density and zone leave them out. */
  strays: string[];
  warnings: string[];
  nodes: LayoutNode[];
}

/** How a scenario's layout is understood. For a bare file, pass `{ topology: { file } }`. */
export function describeLayout(
  scenario: Scenario | ScenarioInput,
  options: { atSeconds?: number } = {},
): LayoutSummary {
  return summarise(takeSnapshot(scenario, options.atSeconds));
}

export function summarise(snapshot: Snapshot): LayoutSummary {
  const { site, atSeconds, nodes, positions, zoneRadius, links, movement, neighbours, partSizes } = snapshot;
  const idsOf = (some: readonly number[]): string[] => some.map((node) => site.ids[node]);
  const reach = 'pairs' in links ? undefined : links;
  const [across, up, counts] = [nodes.map(({ x }) => x), nodes.map(({ y }) => y), neighbours].map(Span.of);
  const terrain = reach?.marginDbAt && terrainWarning(snapshot.scenario, site, reach.range);
  const total = neighbours.reduce((sum, count) => sum + count, 0);
  return {
    format: site.format,
    atSeconds,
    distinctPoints: new Set(nodes.map(({ x, y }) => `${x},${y}`)).size,
    extent: { xMin: across.least, xMax: across.most, yMin: up.least, yMax: up.most },
    area: site.area,
    density: site.density,
    wraps: site.period !== NO_WRAP,
    zoneRadius,
    rangeMetres: site.rangeMetres ?? null,
    linkRange: reach?.range ?? null,
    neighbours: { least: counts.least, mean: total / nodes.length, most: counts.most },
    parts: {
      count: partSizes.length,
      largest: partSizes[0],
      isolated: partSizes.filter((size) => size === 1).length,
    },
    sinks: idsOf(snapshot.sinks),
    nonRelays: site.ids.filter((_, node) => !snapshot.isRelay[node]),
    cutOff: idsOf(snapshot.cutOff),
    weakLinks: reach?.marginDbAt
      ? weakLinksOf({ ids: site.ids, ...positions }, site.period, reach.marginDbAt, snapshot)
      : [],
    trace: movement ? summariseTrace(movement) : null,
    strays: idsOf(site.strays ?? []),
    warnings: [
      ...site.warnings,
      ...(site.equipmentWarnings ?? []),
      ...[terrain, snapshot.trafficWarning].flatMap((text) => text ?? []),
    ],
    nodes,
  };
}

function summariseTrace({ tracks, durationSeconds, loops }: Movement): LayoutSummary['trace'] {
  return { durationSeconds, loops, movingNodes: tracks.filter(moves).length };
}

/** The keys of equipment that some node has. */
export function equipmentKeysOf(nodes: readonly LayoutNode[]): (keyof Equipment)[] {
  return (['txPowerDbm', 'antennaGainDb', 'relays'] as const).filter((key) =>
    nodes.some((node) => node[key] !== undefined),
  );
}

/** A table of `id,x,y` and any equipment, which reads back as the same nodes. */
export function layoutCsv(nodes: readonly LayoutNode[]): string {
  return toCsv(
    ['id', 'x', 'y', ...equipmentKeysOf(nodes)],
    nodes.map((node) => ({ ...node })),
  );
}
