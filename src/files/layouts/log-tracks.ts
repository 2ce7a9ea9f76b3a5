import type { Point } from '../../math/plane.js';
import { excerpt } from '../input/lines.js';
import { counted } from '../output/counts.js';
import { warn } from '../reading/source.js';
import type { Movement } from './layout.js';
import { setting } from './option-names.js';
import type { PlacedEntry } from './placed-entries.js';
import { checkNodeCount, type LayoutSource } from './reading.js';
import { movementOf, TrackBuilder } from './track-builder.js';

/** Faster than any aircraft that carries a logger. */
const WILD_METRES_PER_SECOND = 1000;

/** Joins each node's fixes by straight lines, in order of time. `points` are the fixes in metres. */
export function joinFixes(
  source: LayoutSource,
  fixes: PlacedEntry[],
  points: Point[],
  isFromGps: boolean,
): { ids: string[]; movement: Movement } {
  const secondsOf = (fix: number): number => fixes[fix].seconds ?? 0;
  const paths = new Map<string, number[]>();
  for (const [fix, { id = '' }] of fixes.entries()) {
    const path = paths.get(id);
    if (path) path.push(fix);
    else checkNodeCount(source, paths.set(id, [fix]).size);
  }
  const isWildLeg = (from: number, to: number): boolean =>
    Math.hypot(points[to].x - points[from].x, points[to].y - points[from].y) >
    WILD_METRES_PER_SECOND * Math.max(1, Math.abs(secondsOf(to) - secondsOf(from)));
  /** Out of reach of the two nearest fixes, which are within reach of each other. */
  const isWild = (path: number[], step: number): boolean => {
    const middle = Math.max(1, Math.min(step, path.length - 2));
    const [one, other] = [path[step < middle ? middle : middle - 1], path[step > middle ? middle : middle + 1]];
    return path.length > 2 && isWildLeg(path[step], one) && isWildLeg(path[step], other) && !isWildLeg(one, other);
  };

  const wild: number[] = [];
  const jumps: number[] = [];
  const tracks = [...paths.values()].map((path) => {
    path.sort((one, other) => secondsOf(one) - secondsOf(other));
    const track = new TrackBuilder();
    let last: number | undefined;
    for (const [step, fix] of path.entries()) {
      if (isFromGps && isWild(path, step)) {
        wild.push(fix);
        continue;
      }
      const { x, y } = points[fix];
      if (last !== undefined && secondsOf(last) === secondsOf(fix) && (points[last].x !== x || points[last].y !== y))
        jumps.push(fix);
      track.add(secondsOf(fix), x, y);
      last = fix;
    }
    return track.finish();
  });

  const example = (fix: number): string => `such as ${excerpt(fixes[fix].id ?? '')} on line ${fixes[fix].line() ?? 1}`;
  if (wild.length > 0 && source.options.unplaced !== 'skip') {
    const skipped = `skipped ${counted(wild.length, 'record')} far off a node's path, ${example(wild[0])}`;
    warn(source, `${skipped}. Accept with ${setting({ unplaced: 'skip' })}.`);
  }
  if (jumps.length > 0 && source.options.coincident !== 'keep') {
    const cause = `a node has two positions at one time in ${counted(jumps.length, 'record')}, ${example(jumps[0])}`;
    warn(source, `${cause}, and jumps there. Write finer times, or accept with ${setting({ coincident: 'keep' })}.`);
  }
  return { ids: [...paths.keys()], movement: movementOf(tracks, false) };
}
