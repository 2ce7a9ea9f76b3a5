import type { Point } from '../../math/plane.js';
import { counted } from '../output/counts.js';
import { errorAt, warn } from '../reading/source.js';
import { setting } from './option-names.js';
import type { Entry, LayoutSource, Reading } from './reading.js';

/** An entry with a position. `index` is its place among all the entries of the file. */
export type PlacedEntry = Entry & Point & { index: number };

/** GPS receivers without a fix report 0°, 0°. That is a real place only if other nodes are this near. */
const NULL_ISLAND_DEGREES = 5;
/** A receiver's first guesses scatter about 0°, 0°. In a log, they too are no fix. */
const NO_FIX_DEGREES = 0.5;

/** The entries that have a position. In a log they also need an id and a time. */
export function placedEntries(source: LayoutSource, reading: Reading, inDegrees: boolean): PlacedEntry[] {
  const { entries, isLog, placeName = isLog ? 'id, time or position' : 'position' } = reading;
  const noun = isLog ? 'record' : 'node';
  for (const [index, entry] of entries.entries()) (entry as PlacedEntry).index = index;
  const complete = entries.filter(
    (entry): entry is PlacedEntry =>
      entry.x !== undefined && entry.y !== undefined && !(isLog && (!entry.id || Number.isNaN(entry.seconds))),
  );
  const possible = inDegrees ? onTheGlobe(source, complete) : complete;
  const placed = inDegrees ? withFix(possible, isLog ? NO_FIX_DEGREES : 0) : possible;
  if (placed.length === 0) {
    const cause =
      entries.length === 0
        ? 'it lists no nodes'
        : `none of its ${counted(entries.length, noun)} has a ${reading.placeName ?? 'position'}`;
    throw errorAt(source, undefined, `no positions in this file: ${cause}`);
  }
  if (placed.length === entries.length || source.options.unplaced === 'skip') return placed;
  const lack = placed.length < possible.length ? `no ${placeName}, or 0°, 0°` : `no ${placeName}`;
  const line = entries.find((entry, index) => entry !== placed[index])?.line();
  if (source.options.unplaced === 'refuse') throw errorAt(source, line, `this ${noun} has ${lack}`);
  const skipped = `skipped ${entries.length - placed.length} of ${entries.length} ${noun}s that have ${lack}`;
  warn(source, `${skipped}${line ? `, the first on line ${line}` : ''}. Accept with ${setting({ unplaced: 'skip' })}.`);
  return placed;
}

/** A few impossible positions may be skipped. Where most are, the columns or the unit are wrong. */
function onTheGlobe(source: LayoutSource, entries: PlacedEntry[]): PlacedEntry[] {
  const isPossible = ({ x, y }: Point): boolean => Math.abs(y) <= 90 && x >= -180 && x <= 360;
  const first = entries.find((entry) => !isPossible(entry));
  if (!first) return entries;
  const possible = entries.filter(isPossible);
  const areFew = 2 * possible.length >= entries.length;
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

function withFix(entries: PlacedEntry[], noFixDegrees: number): PlacedEntry[] {
  const others = entries.filter(({ x, y }) => Math.max(Math.abs(x), Math.abs(y)) > noFixDegrees);
  const far = others.filter(({ x, y }) => x * x + y * y > NULL_ISLAND_DEGREES ** 2);
  // A stray near 0°, 0° must not make that a real place.
  return far.length > 1 && far.length >= 0.75 * others.length ? others : entries;
}
