import { Span } from '../../files/reading/span.js';
import { NO_WRAP, type Point } from '../../math/plane.js';
import type { RunResult } from '../../measure/result.js';
import type { SavedLayout } from '../../runtime/run-folder.js';
import { zoneGraph } from '../../scenario/plan/zone-graph.js';
import type { LayeredSpec } from '../chart.js';
import { significant, whole } from '../format.js';
import type { Content } from '../html.js';
import { FAR_REACHES, FONT_PIXELS, LABEL_LETTERS, placeLabels } from '../place-labels.js';
import { shortNames } from '../short-names.js';
import { COLOURS } from '../theme.js';

/** A page of this size has room for the fullest maps, and as much again. */
const ROOMY_PAGE_BYTES = 5e6;
const MAX_NAMED_NODES = 30;
/** On a fuller map, so many of the most notable nodes are named. */
const NOTABLE_NODES = 5;
const MAX_TOOLTIPS = 500;
const AXIS_PIXELS = 70;
const OUTLINE_CORNERS = 72;

/** The most that a map draws, and that a table of nodes lists. Crashed nodes are drawn even where the others are thinned. */
export type MapLimits = Record<'dots' | 'crashedDots' | 'lines' | 'rows', number>;

export function mapLimitsFor(pageBytes: number): MapLimits {
  const share = Math.min(1, pageBytes / ROOMY_PAGE_BYTES);
  return {
    dots: Math.round(3000 * share),
    crashedDots: Math.round(300 * share),
    lines: Math.round(1500 * share),
    rows: Math.round(2000 * share),
  };
}

/** What a map shows of its nodes. Lists are by address. */
export interface MapOverlay {
  /** Of the colours. A node without a value is hollow. */
  title: string;
  values: ArrayLike<number | null>;
  /** Which values are drawn on top and named. Left out: the highest. */
  notable?: 'lowest' | 'highest';
  scale?: { domain: number[]; range: string[]; interpolate: 'rgb' };
  /** Left out: the values are whole numbers. */
  format?: string;
  routes?: { from: number; to: number; weight: number }[];
  routeColour?: string;
  sinks?: number[];
  power?: ('up' | 'down' | 'restarted')[];
}

export function neighbourOverlay({ network }: RunResult, { nodes, period }: SavedLayout): MapOverlay {
  const { neighbours } = zoneGraph(coordinatesOf(nodes), network.zoneRadius, period ?? NO_WRAP);
  return { title: 'Neighbours in the zone', values: neighbours };
}

/** What to know when reading a map. `ofTorus` is said if its edges meet. */
export function mapNotes(
  { scenario, nodes }: RunResult,
  { period }: SavedLayout,
  { dots }: MapLimits,
  ofTorus: string,
): Content {
  return [
    scenario.mobility.model !== 'static' && ' The nodes move: these are their homes.',
    period !== null && ofTorus,
    scenario.faults.some(({ region }) => region) && ' Faults act in the shaded regions.',
    nodes > dots && ` One node in ${whole(Math.ceil(nodes / dots))} is drawn.`,
  ];
}

function coordinatesOf(nodes: Point[]): Record<'x' | 'y', Float64Array> {
  return { x: Float64Array.from(nodes, ({ x }) => x), y: Float64Array.from(nodes, ({ y }) => y) };
}

/** The busiest, drawn last. On a torus, those across the edge are left out. */
function routeLines(routes: MapOverlay['routes'] = [], { nodes, period }: SavedLayout, most: number): object[] {
  const busiest = routes.toSorted((a, b) => b.weight - a.weight).slice(0, most);
  return busiest.reverse().flatMap(({ from, to, weight }) => {
    const [{ x, y }, { x: toX, y: toY }] = [nodes[from], nodes[to]];
    const crossesEdge = Math.max(Math.abs(toX - x), Math.abs(toY - y)) > (period ?? NO_WRAP) / 2;
    return crossesEdge ? [] : { x, y, toX, toY, weight };
  });
}

/** The homes to scale, with an overlay and the places of faults. */
export function mapChart(
  { network, scenario }: RunResult,
  layout: SavedLayout,
  overlay: MapOverlay,
  limits: MapLimits,
): (width: number) => LayeredSpec {
  const { nodes, period } = layout;
  const { values, power = [], format } = overlay;
  const { x, y } = coordinatesOf(nodes);
  const stride = Math.ceil(nodes.length / limits.dots);
  const crashed = new Set([...power.keys()].filter((node) => power[node] !== 'up').slice(0, limits.crashedDots));
  const dots = nodes.flatMap(({ id, x, y }, node) =>
    node % stride === 0 || crashed.has(node)
      ? {
          id,
          x,
          y,
          value: values[node],
          power: power[node],
          tip: `${id}\n${overlay.title}: ${significant(values[node])}`,
        }
      : [],
  );
  const live = dots.filter(({ power }) => power !== 'down');
  const rising = overlay.notable === 'lowest' ? -1 : 1;
  const valued = live
    .filter(({ value }) => value !== null)
    .sort((a, b) => rising * (Number(a.value) - Number(b.value)));
  const notable = valued
    .filter(({ value }) => value !== valued[0].value)
    .slice(-NOTABLE_NODES)
    .reverse();
  const nameOf = shortNames(
    nodes.map(({ id }) => id),
    LABEL_LETTERS,
  );
  const tips = dots.length <= MAX_TOOLTIPS && { description: { field: 'tip' } };
  const routes = routeLines(overlay.routes, layout, limits.lines);
  const measured = layout.isGraphLayout ? layout.links?.map(([from, to]) => ({ from, to, weight: 0 })) : [];
  const links = routeLines(measured, layout, limits.lines);
  const sinks = (overlay.sinks ?? []).map((sink) => nodes[sink]);
  const [across, up] =
    period === null ? rangesAround(Span.of(x), Span.of(y), network.zoneRadius) : [x, y].map(() => [0, period]);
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
  const named = new Map(
    [...notable, ...sinks, ...(nodes.length <= MAX_NAMED_NODES ? dots : [])].map((node) => [node.id, node]),
  );
  const wanted = [...jammers, ...[...named].map(([id, { x, y }]) => ({ id: nameOf(id), x, y }))];

  return (widthPixels) => {
    const pixelsPerUnit = (widthPixels - AXIS_PIXELS) / Math.max(across[1] - across[0], up[1] - up[0]);
    const [width, height] = [across, up].map(([least, most]) => (most - least) * pixelsPerUnit);
    const axis = (field: 'x' | 'y', domain: number[], pixels: number) =>
      ({
        field,
        type: 'quantitative',
        title: `${field} (m)`,
        scale: { domain, nice: false, zero: false },
        axis: layout.isGraphLayout ? null : { tickCount: Math.ceil(pixels / 70), grid: routes.length === 0 },
      }) as const;
    const colour = {
      field: 'value',
      type: 'quantitative',
      scale: overlay.scale ?? {
        scheme: { name: 'viridis', extent: [0, 0.88] },
        zero: new Set(valued.map(({ value }) => value)).size === 1,
      },
      legend: {
        title: overlay.title,
        titleFontWeight: 'normal',
        titleLimit: 300,
        gradientLength: 180,
        gradientThickness: 8,
        ...(format ? { format } : { tickMinStep: 1, format: 'd' }),
      },
    } as const;
    const size = Math.min(80, Math.max(5, (width * height) / dots.length / 14));
    const outline = { type: 'point', color: COLOURS.ink, opacity: 1, strokeWidth: 1.2 } as const;
    const labels = placeLabels(wanted, pixelsPerUnit, { dots, bounds: [across, up], reaches: FAR_REACHES });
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
          data: { values: links },
          mark: { type: 'rule', color: COLOURS.rule },
          encoding: { x2: { field: 'toX' }, y2: { field: 'toY' } },
        },
        {
          data: { values: routes },
          mark: { type: 'rule', color: overlay.routeColour ?? COLOURS.green, opacity: 0.55, strokeCap: 'round' },
          encoding: {
            x2: { field: 'toX' },
            y2: { field: 'toY' },
            strokeWidth: {
              field: 'weight',
              type: 'quantitative',
              scale: { type: 'pow', exponent: 0.7, range: [0.6, 0.7 * Math.sqrt(size)] },
              legend: null,
            },
          },
        },
        {
          data: { values: live.filter(({ value }) => value === null) },
          mark: { ...outline, size, color: COLOURS.grey, fill: '#fff' },
          encoding: { ...tips },
        },
        { data: { values: valued }, mark: { type: 'circle', opacity: 1, size }, encoding: { color: colour, ...tips } },
        { data: { values: sinks }, mark: { ...outline, shape: 'square', size: 3 * size + 40 } },
        { data: { values: live.filter(({ power }) => power === 'restarted') }, mark: { ...outline, size: 3 * size } },
        {
          data: { values: dots.filter(({ power }) => power === 'down') },
          mark: { ...outline, shape: 'M-1-1L1 1M1-1L-1 1', strokeWidth: 2.4, size: size + 20 },
          encoding: { ...tips },
        },
        {
          data: { values: jammers },
          mark: { type: 'point', shape: 'cross', angle: 45, filled: true, size: 140, color: COLOURS.vermilion },
        },
        {
          data: { values: labels.map(({ leader }) => leader) },
          mark: { type: 'rule', color: COLOURS.ink, strokeWidth: 0.6 },
          encoding: { x2: { field: 'toX' }, y2: { field: 'toY' } },
        },
        {
          data: { values: labels },
          mark: { type: 'text', fontSize: FONT_PIXELS, color: COLOURS.ink },
          encoding: { text: { field: 'id' } },
        },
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
