import type { Point } from '../../math/plane.js';
import { excerpt } from '../input/lines.js';
import { counted } from '../output/counts.js';
import { MAX_MAGNITUDE } from '../reading/numbers.js';
import { errorAt, warn } from '../reading/source.js';
import { Span } from '../reading/span.js';
import { chosenUnit, toMetres } from '../reading/units.js';
import type { Layout, Movement, RaisedLayout } from './layout.js';
import { joinFixes } from './log-tracks.js';
import { idsOf } from './node-ids.js';
import { setting } from './option-names.js';
import { type PlacedEntry, placedEntries } from './placed-entries.js';
import { moves, positionsAt } from './position-at.js';
import { project } from './project.js';
import { checkNodeCount, type LayoutSource, type Reading } from './reading.js';
import { findStrays, without } from './strays.js';

type Nodes = Pick<RaisedLayout, 'ids' | 'x' | 'y' | 'z' | 'movement' | 'equipment'>;

const MAX_QUIET_STRETCH = 0.01;
const MIN_EXTENT_METRES = 1e-9;

/** The rules that all formats share: units, ids, and nodes with no position, a height or a shared point. */
export function toLayout(source: LayoutSource, format: string, reading: Reading, takesHeights = false): RaisedLayout {
  if (!reading.isLog) checkNodeCount(source, reading.entries.length);
  const unit = reading.unit === 'degrees' ? reading.unit : (chosenUnit(source.options) ?? reading.unit);
  if (unit === 'degrees' && (reading.movement || reading.range)) {
    throw errorAt(source, undefined, `the ${format} format is never in degrees; leave out ${setting({ unit })}`);
  }
  const placed = placedEntries(source, reading, unit === 'degrees');
  const ids = reading.isLog ? [] : idsOf(source, placed, reading.areNames);
  const heights = reading.heights ?? Span.over(placed, ({ z }) => z);
  const isRaised =
    takesHeights &&
    !source.options.heights &&
    !reading.isLog &&
    heights.width > 0 &&
    placed.every(({ z }) => z !== undefined);
  if (!isRaised) checkHeights(source, heights);
  const points = unit === 'degrees' ? projected(source, placed) : scaled(source, placed, unit);

  let nodes: Nodes;
  if (reading.isLog) {
    const log = joinFixes(source, placed, points, unit === 'degrees');
    nodes = { ...log, ...positionsAt(log.movement, 0) };
  } else {
    nodes = { ids, x: Float64Array.from(points, ({ x }) => x), y: Float64Array.from(points, ({ y }) => y) };
    const { equipment } = reading;
    if (equipment) nodes.equipment = placed.map(({ index }) => equipment[index]);
    const heightUnit = reading.heightUnit ?? (unit === 'degrees' ? 1 : unit);
    if (isRaised) nodes.z = Float64Array.from(placed, ({ z }) => toMetres(z as number, heightUnit));
    if (reading.movement && unit !== 'degrees') nodes.movement = movementInMetres(reading.movement, placed, unit);
  }
  if (source.options.strays === 'skip')
    nodes = only(nodes, without([...nodes.x.keys()], findStrays([nodes.x, nodes.y])));
  const layout: Layout = { format, ...only(nodes, settleCoincident(source, nodes)), warnings: source.warnings };
  if (reading.range && unit !== 'degrees') layout.rangeMetres = toMetres(reading.range, unit);
  if (reading.equipmentWarnings?.length) layout.equipmentWarnings = reading.equipmentWarnings;
  return layout;
}

function only({ ids, x, y, z, movement, equipment }: Nodes, kept: number[]): Nodes {
  // Adding 0 turns −0 into 0.
  const [keptX, keptY] = [x, y].map((axis) => Float64Array.from(kept, (node) => axis[node] + 0));
  const nodes = {
    ids: kept.map((node) => ids[node]),
    x: keptX,
    y: keptY,
    ...(z && { z: Float64Array.from(kept, (node) => z[node]) }),
    ...(equipment && { equipment: kept.map((node) => equipment[node]) }),
  };
  if (!movement || movement.durationSeconds === 0) return nodes;
  return { ...nodes, movement: { ...movement, tracks: kept.map((node) => movement.tracks[node]) } };
}

/** One height for all changes no distance, so it passes without a word. */
function checkHeights(source: LayoutSource, { least, most, width }: Span): void {
  if (width === 0 || source.options.heights === 'drop') return;
  const heights = `heights (z from ${least} to ${most})`;
  if (source.options.heights === 'refuse')
    throw errorAt(source, undefined, `has ${heights}, and wanet's world is flat`);
  warn(source, `dropped ${heights}, since wanet's world is flat. Accept with ${setting({ heights: 'drop' })}.`);
}

function projected(source: LayoutSource, entries: PlacedEntry[]): Point[] {
  const { points, stretch } = project(entries);
  if (stretch > MAX_QUIET_STRETCH) {
    const share = `${(100 * stretch).toFixed(0)}%`;
    warn(source, `the nodes span so much of the Earth that a flat map stretches distances by up to ${share}.`);
  }
  return points;
}

function scaled(source: LayoutSource, entries: PlacedEntry[], metresPerUnit: number): Point[] {
  const inMetres = ({ x, y }: Point): Point => ({ x: toMetres(x, metresPerUnit), y: toMetres(y, metresPerUnit) });
  const points = metresPerUnit === 1 ? entries : entries.map(inMetres);
  const far = points.findIndex(({ x, y }) => !(Math.max(Math.abs(x), Math.abs(y)) <= MAX_MAGNITUDE));
  if (far >= 0) {
    throw errorAt(
      source,
      entries[far].line(),
      `this node lies beyond the limit of ±${MAX_MAGNITUDE.toExponential()} m`,
    );
  }
  const extent = Math.max(Span.over(points, ({ x }) => x).width, Span.over(points, ({ y }) => y).width);
  if (extent > 0 && extent < MIN_EXTENT_METRES) {
    throw errorAt(source, undefined, `all nodes lie within ${MIN_EXTENT_METRES} m; check ${setting({ unit: 'UNIT' })}`);
  }
  return points;
}

/** The nodes to keep. */
function settleCoincident(source: LayoutSource, { ids, x, y, movement }: Nodes): number[] {
  const { coincident } = source.options;
  const all = [...ids.keys()];
  if (coincident === 'keep') return all;
  const firstOnPoint = new Map<string, number>();
  let example: string | undefined;
  for (const node of all) {
    // Vehicles that enter at one point go on to part.
    const point = !coincident && movement && moves(movement.tracks[node]) ? `${node}` : `${x[node]},${y[node]}`;
    const first = firstOnPoint.get(point);
    if (first === undefined) firstOnPoint.set(point, node);
    else example ??= `${excerpt(ids[first])} and ${excerpt(ids[node])} share one`;
  }
  if (coincident === 'merge') return [...firstOnPoint.values()];
  if (example === undefined) return all;
  const crowding = `${ids.length} nodes stand on only ${counted(firstOnPoint.size, 'point')}: ${example}`;
  if (coincident === 'refuse') throw errorAt(source, undefined, crowding);
  warn(source, `${crowding}. Accept with ${setting({ coincident: 'keep' })}, or "merge" for one node a point.`);
  return all;
}

function movementInMetres(movement: Movement, entries: PlacedEntry[], metresPerUnit: number): Movement {
  const tracks = entries.map(({ index }) => movement.tracks[index]);
  if (metresPerUnit === 1) return { ...movement, tracks };
  const convert = (values: Float64Array): Float64Array => values.map((value) => toMetres(value, metresPerUnit));
  return { ...movement, tracks: tracks.map((track) => ({ ...track, x: convert(track.x), y: convert(track.y) })) };
}
