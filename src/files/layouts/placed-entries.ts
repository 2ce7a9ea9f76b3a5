import type { Point } from '../../math/plane.js';
import { counted } from '../output/counts.js';
import { errorAt, warn } from '../reading/source.js';
import { setting } from './option-names.js';
import type { Entry, LayoutSource, Reading } from './reading.js';

/** A site with a position. `index` is its place among all the sites of the file. */
export type PlacedEntry = Entry & Point & { index: number };

/** GPS receivers without a fix report 0°, 0°. That is a real place only if other nodes are this near. */
const NULL_ISLAND_DEGREES = 5;
/** A receiver's first guesses scatter about 0°, 0°. In a log, they too are no fix. */
const NO_FIX_DEGREES = 0.5;

/** The sites that have a position. In a log they also need an id and a time. */
export function placedEntries(source: LayoutSource, reading: Reading, inDegrees: boolean): PlacedEntry[] {
  const { sites, isLog, placeName = isLog ? 'id, time or position' : 'position' } = reading;
  const noun = isLog ? 'record' : 'node';
  for (const [index, site] of sites.entries()) (site as PlacedEntry).index = index;
  const complete = sites.filter(
    (site): site is PlacedEntry =>
      site.x !== undefined && site.y !== undefined && !(isLog && (!site.id || Number.isNaN(site.seconds))),
  );
  const possible = inDegrees ? onTheGlobe(source, complete) : complete;
  const placed = inDegrees ? withFix(possible, isLog ? NO_FIX_DEGREES : 0) : possible;
  if (placed.length === 0) {
    const cause =
      sites.length === 0
        ? 'it lists no nodes'
        : `none of its ${counted(sites.length, noun)} has a ${reading.placeName ?? 'position'}`;
    throw errorAt(source, undefined, `no positions in this file: ${cause}`);
  }
  if (placed.length === sites.length || source.options.unplaced === 'skip') return placed;
  const lack = placed.length < possible.length ? `no ${placeName}, or 0°, 0°` : `no ${placeName}`;
  const line = sites.find((site, index) => site !== placed[index])?.line();
  if (source.options.unplaced === 'refuse') throw errorAt(source, line, `this ${noun} has ${lack}`);
  const skipped = `skipped ${sites.length - placed.length} of ${sites.length} ${noun}s that have ${lack}`;
  warn(source, `${skipped}${line ? `, the first on line ${line}` : ''}. Accept with ${setting({ unplaced: 'skip' })}.`);
  return placed;
}

/** A few impossible positions may be skipped. Where most are, the columns or the unit are wrong. */
function onTheGlobe(source: LayoutSource, sites: PlacedEntry[]): PlacedEntry[] {
  const isPossible = ({ x, y }: Point): boolean => Math.abs(y) <= 90 && x >= -180 && x <= 360;
  const first = sites.find((site) => !isPossible(site));
  if (!first) return sites;
  const possible = sites.filter(isPossible);
  const areFew = 2 * possible.length >= sites.length;
  if (areFew && source.options.unplaced === 'skip') return possible;
  const cause =
    Math.abs(first.y) > 90
      ? `the latitude ${first.y} is outside -90 to 90`
      : `the longitude ${first.x} is outside -180 to 360`;
  const cure = areFew
    ? `. Correct it, or leave such nodes out with ${setting({ unplaced: 'skip' })}.`
    : '; are latitude and longitude swapped, or not in degrees?';
  throw errorAt(source, first.line(), `${cause}${cure}`);
}

function withFix(sites: PlacedEntry[], noFixDegrees: number): PlacedEntry[] {
  const others = sites.filter(({ x, y }) => Math.max(Math.abs(x), Math.abs(y)) > noFixDegrees);
  const far = others.filter(({ x, y }) => x * x + y * y > NULL_ISLAND_DEGREES ** 2);
  // A stray near 0°, 0° must not make that a real place.
  return far.length > 1 && far.length >= 0.75 * others.length ? others : sites;
}
