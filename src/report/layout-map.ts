import type { TopLevelSpec } from 'vega-lite';
import type { Track } from '../files/layouts/layout.js';
import { counted } from '../files/output/counts.js';
import { Span } from '../files/reading/span.js';
import { NO_WRAP, type Point } from '../math/plane.js';
import type { Scenario, ScenarioInput } from '../scenario/schema.js';
import { isWithinReach } from '../study/layout/reachability.js';
import { type Snapshot, takeSnapshot } from '../study/layout/snapshot.js';
import { shortened } from './format.js';
import { FAR_REACHES, FONT_PIXELS, LABEL_LETTERS, placeLabels } from './place-labels.js';
import { renderSvg } from './render-svg.js';
import { shortNames } from './short-names.js';

export interface MapOptions {
  title?: string;
  atSeconds?: number;
}

const SIDE_PIXELS = 640;
/** A long, narrow layout may be this much wider. */
const MOST_STRETCH = 1.6;
/** Past these counts a mark would only add ink and bytes. */
const MAX_LABELS = 60;
const MAX_LINKS = 4000;
const MAX_LINKED_NODES = 2000;
const MAX_PATH_POINTS = 20_000;
const MAX_DOTS = 20_000;

const GROUPS = {
  byPart: ['largest part', 'other parts', 'no neighbour'],
  byRole: ['connected', 'cut off', 'no neighbour'],
};
const GROUP_COLOURS = ['#0072b2', '#e69f00', '#d55e00'];
const ROLES = { domain: ['relay', 'sink', 'does not relay'], range: ['circle', 'square', 'triangle-up'] };

/** An SVG map to scale: nodes by connected part, their links, and the paths of a trace. */
export async function drawLayoutMap(scenario: Scenario | ScenarioInput, options: MapOptions = {}): Promise<string> {
  return drawSnapshot(takeSnapshot(scenario, options.atSeconds), options.title ?? 'Layout');
}

export function drawSnapshot(snapshot: Snapshot, title: string): Promise<string> {
  const { atSeconds, zoneRadius, links, isInMetres, movement, neighbours, partSizes, isRelay } = snapshot;
  const [sinks, cutOff] = [new Set(snapshot.sinks), new Set(snapshot.cutOff)];
  const hasRoles = sinks.size > 0 || isRelay.includes(false);
  const groups = hasRoles ? GROUPS.byRole : GROUPS.byPart;
  const nameOf = shortNames(
    snapshot.nodes.length <= MAX_LABELS ? snapshot.nodes.map(({ id }) => id) : [],
    LABEL_LETTERS,
  );
  const nodes = snapshot.nodes.map(({ id, x, y }, node) => ({
    id: label(nameOf(id)),
    x,
    y,
    group: groups[neighbours[node] === 0 ? 2 : Number(cutOff.has(node))],
    role: ROLES.domain[sinks.has(node) ? 1 : isRelay[node] ? 0 : 2],
  }));
  const dots = thinned(nodes, MAX_DOTS);
  const paths = pathPoints(movement?.tracks ?? []);
  const linkCount = neighbours.reduce((sum, count) => sum + count, 0) / 2;
  const drawsLinks = linkCount <= MAX_LINKS && nodes.length <= MAX_LINKED_NODES;
  const { width, height, across, up } = boundsAround([...nodes, ...paths]);
  const isLabelled = nodes.length <= MAX_LABELS;
  const labels = isLabelled
    ? placeLabels(nodes, width / (across[1] - across[0]), { bounds: [across, up], reaches: FAR_REACHES })
    : [];

  const facts = [
    counted(nodes.length, 'node') + (dots.length < nodes.length ? ` (${dots.length} drawn)` : ''),
    'pairs' in links
      ? 'as measured'
      : `${links.range === zoneRadius && !links.marginDbAt ? 'zone radius' : 'range'} ${Number(links.range.toPrecision(4))}${isInMetres ? ' m' : ''}`,
    counted(linkCount, 'link') + (drawsLinks ? '' : ' (not drawn)'),
    counted(partSizes.length, 'connected part'),
    ...(isLabelled && labels.length < nodes.length
      ? [`no room for ${counted(nodes.length - labels.length, 'id')}`]
      : []),
    ...(movement || atSeconds > 0 ? [`at ${atSeconds} s`] : []),
  ];
  const axis = (field: 'x' | 'y', domain: number[]) =>
    ({
      field,
      type: 'quantitative',
      title: isInMetres ? `${field} (m)` : field,
      scale: { domain, nice: false, zero: false },
    }) as const;
  const spec: TopLevelSpec = {
    title: { text: label(shortened(title, 80)), subtitle: facts.join(' · '), anchor: 'start' },
    width,
    height,
    config: { aria: false, axis: { gridColor: '#f0f0f0' }, legend: { orient: 'bottom', title: null } },
    encoding: { x: axis('x', across), y: axis('y', up) },
    layer: [
      {
        data: { values: paths },
        mark: { type: 'line', color: '#009e73', strokeWidth: 1, opacity: 0.45, strokeDash: [4, 2] },
        encoding: { detail: { field: 'node' }, order: { field: 'step', type: 'quantitative' } },
      },
      {
        data: { values: drawsLinks ? linksAmong(snapshot) : [] },
        mark: { type: 'rule', color: '#8c9aa5', opacity: linkCount > 500 ? 0.2 : 0.5 },
        encoding: { x2: { field: 'toX' }, y2: { field: 'toY' } },
      },
      {
        data: { values: labels.map(({ leader }) => leader) },
        mark: { type: 'rule', color: 'black', strokeWidth: 0.6 },
        encoding: { x2: { field: 'toX' }, y2: { field: 'toY' } },
      },
      {
        data: { values: dots },
        mark: { type: 'point', filled: true, opacity: 1, size: Math.max(4, Math.min(70, 10_000 / dots.length)) },
        encoding: {
          color: { field: 'group', type: 'nominal', scale: { domain: groups, range: GROUP_COLOURS } },
          ...(hasRoles && { shape: { field: 'role', type: 'nominal', scale: ROLES } }),
        },
      },
      {
        data: { values: labels },
        mark: { type: 'text', fontSize: FONT_PIXELS },
        encoding: { text: { field: 'id' } },
      },
    ],
  };
  return renderSvg(spec);
}

/** Without the characters that XML forbids. */
function label(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

function thinned<Item>(items: Item[], most: number): Item[] {
  const stride = Math.ceil(items.length / most);
  return items.filter((_, index) => index % stride === 0);
}

function pathPoints(tracks: Track[]): (Point & { node: number; step: number })[] {
  const drawn = thinned(tracks, MAX_PATH_POINTS / 20);
  return drawn.flatMap(({ x, y }, node) =>
    thinned([...x.keys()], MAX_PATH_POINTS / drawn.length).map((step) => ({ node, step, x: x[step], y: y[step] })),
  );
}

/** On a torus, links across the edge are left out. */
function linksAmong({ nodes, links, positions }: Snapshot): (Point & { toX: number; toY: number })[] {
  const line = ({ x, y }: Point, other: Point) => ({ x, y, toX: other.x, toY: other.y });
  if ('pairs' in links) return links.pairs.map(([one, other]) => line(nodes[one], nodes[other]));
  const field = { ...positions, period: NO_WRAP };
  return nodes.flatMap((from, one) =>
    nodes.filter((_, other) => other > one && isWithinReach(links, field, one, other)).map((to) => line(from, to)),
  );
}

/** One scale for both axes, with room around a line of nodes or a single point. */
function boundsAround(points: Point[]): { width: number; height: number; across: number[]; up: number[] } {
  const spans = [Span.of(points.map(({ x }) => x)), Span.of(points.map(({ y }) => y))];
  const side = 1.1 * Math.max(...spans.map(({ width }) => width)) || 1;
  const lengths = spans.map(({ width }) => Math.min(side, Math.max(width + side / 11, side / 4)));
  const [across, up] = spans.map(({ least, width }, axis) => [
    least + (width - lengths[axis]) / 2,
    least + (width + lengths[axis]) / 2,
  ]);
  const pixels = SIDE_PIXELS * Math.min(MOST_STRETCH, side / lengths[1]);
  const [width, height] = lengths.map((length) => Math.round((pixels * length) / side));
  return { width, height, across, up };
}
