import { excerpt } from '../input/lines.js';
import type { Point } from '../math/plane.js';
import { counted } from '../output/counts.js';
import type { Layout, Movement } from './layout.js';
import { MAX_MAGNITUDE } from './numbers.js';
import { setting } from './option-names.js';
import { project } from './project.js';
import { checkNodeCount, errorAt, type Reading, type Site, type Source, Span, warn } from './reading.js';
import { chosenUnit, toMetres } from './units.js';

/** A site with a position. `index` is its place among all the sites of the file. */
type PlacedSite = Site & Point & { index: number };

const MAX_QUIET_STRETCH = 0.01;
const MIN_EXTENT_METRES = 1e-9;
/** GPS receivers without a fix report 0°, 0°. That is a real place only if other nodes are this near. */
const NULL_ISLAND_DEGREES = 5;

/** The rules that all formats share: units, ids, and nodes with no position, a height or a shared point. */
export function toLayout(source: Source, format: string, reading: Reading): Layout {
  checkNodeCount(source, reading.sites.length);
  const unit = reading.unit === 'degrees' ? reading.unit : (chosenUnit(source.options) ?? reading.unit);
  if (unit === 'degrees' && (reading.movement || reading.range)) {
    throw errorAt(source, undefined, `the ${format} format is never in degrees; leave out ${setting({ unit })}`);
  }
  const placed = placedSites(source, reading, unit === 'degrees');
  const ids = idsOf(source, placed);
  checkHeights(source, reading.heights ?? Span.of(placed.map(({ z }) => z)));
  const points = unit === 'degrees' ? projected(source, placed) : scaled(source, placed, unit);
  const kept = settleCoincident(source, points, ids);

  const layout: Layout = {
    format,
    ids: kept.map((node) => ids[node]),
    // Adding 0 turns −0 into 0.
    x: Float64Array.from(kept, (node) => points[node].x + 0),
    y: Float64Array.from(kept, (node) => points[node].y + 0),
    warnings: source.warnings,
  };
  if (unit === 'degrees') return layout;
  if (reading.range) layout.rangeMetres = toMetres(reading.range, unit);
  if (reading.movement && reading.movement.durationSeconds > 0) {
    const indices = kept.map((node) => placed[node].index);
    layout.movement = movementInMetres(reading.movement, indices, unit);
  }
  return layout;
}

function placedSites(source: Source, { sites, placeName = 'position' }: Reading, inDegrees: boolean): PlacedSite[] {
  const hasPosition = (site: Site): site is PlacedSite => site.x !== undefined && site.y !== undefined;
  const isAtOrigin = ({ x, y }: Site): boolean => x === 0 && y === 0;
  const isFar = ({ x, y }: Point): boolean => Math.hypot(x, y) > NULL_ISLAND_DEGREES;
  const others = sites.filter(hasPosition).filter((site) => !isAtOrigin(site));
  const originIsNoFix = inDegrees && others.length > 1 && others.every(isFar);
  const isPlaced = (site: Site): site is PlacedSite => hasPosition(site) && !(originIsNoFix && isAtOrigin(site));

  const placed = sites.map((site, index): Site => Object.assign(site, { index })).filter(isPlaced);
  if (placed.length === 0) {
    const cause =
      sites.length === 0 ? 'it lists no nodes' : `none of its ${counted(sites.length, 'node')} has a ${placeName}`;
    throw errorAt(source, undefined, `no positions in this file: ${cause}`);
  }
  const first = sites.find((site) => !isPlaced(site));
  if (!first || source.options.unplaced === 'skip') return placed;
  const lack = originIsNoFix && sites.some(isAtOrigin) ? `no ${placeName}, or 0°, 0°` : `no ${placeName}`;
  const line = first.line();
  if (source.options.unplaced === 'refuse') throw errorAt(source, line, `this node has ${lack}`);
  const skipped = `skipped ${sites.length - placed.length} of ${sites.length} nodes that have ${lack}`;
  warn(source, `${skipped}${line ? `, the first on line ${line}` : ''}. Accept with ${setting({ unplaced: 'skip' })}.`);
  return placed;
}

/** Nodes are numbered from 0 where the file names none of them. */
function idsOf(source: Source, sites: PlacedSite[]): string[] {
  const prefix = sites.some(({ id }) => id) ? 'unnamed-' : '';
  const owners = new Map<string, Site>();
  for (const site of sites) {
    const id = site.id || `${prefix}${site.index}`;
    const owner = owners.get(id);
    if (owner) {
      const line = owner.line();
      const cause = `duplicate id ${excerpt(id)}${line ? `, first used on line ${line}` : ''}`;
      throw errorAt(
        source,
        site.line(),
        `${cause}. Rename it, or number the nodes with ${setting({ idColumn: 'none' })}.`,
      );
    }
    owners.set(id, site);
  }
  return [...owners.keys()];
}

/** One height for all changes no distance, so it passes without a word. */
function checkHeights(source: Source, { least, most, width }: Span): void {
  if (width === 0 || source.options.heights === 'drop') return;
  const heights = `heights (z from ${least} to ${most})`;
  if (source.options.heights === 'refuse')
    throw errorAt(source, undefined, `has ${heights}, and wanet's world is flat`);
  warn(source, `dropped ${heights}, since wanet's world is flat. Accept with ${setting({ heights: 'drop' })}.`);
}

function projected(source: Source, sites: PlacedSite[]): Point[] {
  for (const { x, y, line } of sites) {
    if (Math.abs(y) > 90) {
      throw errorAt(source, line(), `the latitude ${y} is outside -90 to 90; is it a longitude, or not in degrees?`);
    }
    if (x < -180 || x > 360) throw errorAt(source, line(), `the longitude ${x} is outside -180 to 360`);
  }
  const { points, stretch } = project(sites);
  if (stretch > MAX_QUIET_STRETCH) {
    const share = `${(100 * stretch).toFixed(0)}%`;
    warn(source, `the nodes span so much of the Earth that a flat map stretches distances by up to ${share}.`);
  }
  return points;
}

function scaled(source: Source, sites: PlacedSite[], metresPerUnit: number): Point[] {
  const points = sites.map(({ x, y }) => ({ x: toMetres(x, metresPerUnit), y: toMetres(y, metresPerUnit) }));
  const far = points.findIndex(({ x, y }) => !(Math.max(Math.abs(x), Math.abs(y)) <= MAX_MAGNITUDE));
  if (far >= 0) {
    throw errorAt(source, sites[far].line(), `this node lies beyond the limit of ±${MAX_MAGNITUDE.toExponential()} m`);
  }
  const extent = Math.max(Span.of(points.map(({ x }) => x)).width, Span.of(points.map(({ y }) => y)).width);
  if (extent > 0 && extent < MIN_EXTENT_METRES) {
    throw errorAt(source, undefined, `all nodes lie within ${MIN_EXTENT_METRES} m; check ${setting({ unit: 'UNIT' })}`);
  }
  return points;
}

/** The nodes to keep. */
function settleCoincident(source: Source, points: Point[], ids: string[]): number[] {
  const { coincident } = source.options;
  const all = [...points.keys()];
  if (coincident === 'keep') return all;
  const firstOnPoint = new Map<string, number>();
  let example: string | undefined;
  for (const [node, { x, y }] of points.entries()) {
    const first = firstOnPoint.get(`${x},${y}`);
    if (first === undefined) firstOnPoint.set(`${x},${y}`, node);
    else example ??= `${excerpt(ids[first])} and ${excerpt(ids[node])} share one`;
  }
  if (coincident === 'merge') return [...firstOnPoint.values()];
  if (example === undefined) return all;
  const crowding = `${points.length} nodes stand on only ${counted(firstOnPoint.size, 'point')}: ${example}`;
  if (coincident === 'refuse') throw errorAt(source, undefined, crowding);
  warn(source, `${crowding}. Accept with ${setting({ coincident: 'keep' })}, or "merge" for one node a point.`);
  return all;
}

function movementInMetres(movement: Movement, indices: number[], metresPerUnit: number): Movement {
  const tracks = indices.map((index) => movement.tracks[index]);
  if (metresPerUnit === 1) return { ...movement, tracks };
  const convert = (values: Float64Array): Float64Array => values.map((value) => toMetres(value, metresPerUnit));
  return { ...movement, tracks: tracks.map((track) => ({ ...track, x: convert(track.x), y: convert(track.y) })) };
}
