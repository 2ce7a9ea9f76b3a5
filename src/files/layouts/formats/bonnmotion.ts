import { filledLines } from '../../input/lines.js';
import { counted } from '../../output/counts.js';
import { requireNumber } from '../../reading/numbers.js';
import { errorAt, warn } from '../../reading/source.js';
import { Span } from '../../reading/span.js';
import type { Track } from '../layout.js';
import { setting } from '../option-names.js';
import { checkNodeCount, type LayoutSource, type Reading } from '../reading.js';
import { checkWaypointCount, movementOf, startingEntries } from '../track-builder.js';

type Dimensions = 2 | 3;

/** One node's waypoints, run together. */
interface NumberLine {
  numbers: Float64Array;
  line: number;
}

interface Fault {
  line: number;
  cause: string;
}

export function hasHeader3d(text: string): boolean {
  return /^\s*#3D[ \t]*$/im.test(text.slice(0, 1000));
}

/** BonnMotion's .movements: a line a node, each a run of `t x y` or of `t x y z`. */
export function readBonnMotion(source: LayoutSource): Reading {
  const lines = numberLines(source);
  const stride = 1 + dimensionsOf(source, lines);
  const heights = new Span();
  const tracks = lines.map(({ numbers }): Track => {
    const column = (offset: number): Float64Array =>
      new Float64Array(numbers.length / stride).map((_, waypoint) => numbers[waypoint * stride + offset]);
    if (stride === 4) for (const height of column(3)) heights.add(height);
    return { timesSeconds: column(0), x: column(1), y: column(2) };
  });
  const movement = movementOf(tracks, false);
  return { entries: startingEntries(movement, lines), unit: 1, movement, heights };
}

function numberLines(source: LayoutSource): NumberLine[] {
  const lines: NumberLine[] = [];
  let count = 0;
  for (const { text, number: line } of filledLines(source.text)) {
    const numbers: number[] = [];
    for (const [word] of text.matchAll(/\S+/g)) {
      if (word.startsWith('#')) break;
      numbers.push(requireNumber(source, line, word, 'a value'));
      checkWaypointCount(source, ++count / 4);
    }
    if (numbers.length > 0) checkNodeCount(source, lines.push({ numbers: new Float64Array(numbers), line }));
  }
  return lines;
}

/** The count of numbers cannot tell, since 12 fits both. So take the reading in which times never fall. */
function dimensionsOf(source: LayoutSource, lines: NumberLine[]): Dimensions {
  const stated = source.options.dimensions ?? (hasHeader3d(source.text) ? 3 : undefined);
  const choices: Dimensions[] = stated ? [stated] : [2, 3];
  const faults = choices.map((dimensions) => firstFault(lines, dimensions));
  const fitting = choices.filter((_, choice) => faults[choice] === undefined);
  if (fitting.length === 2 && lines.length > 0) {
    const reading = 'the waypoints fit both 2-D and 3-D, and were read as 2-D';
    warn(source, `${reading}. Accept with ${setting({ dimensions: 2 })}, or use 3.`);
  }
  if (fitting.length > 0) return fitting[0];
  // The reading that got further is the likelier one.
  const [{ line, cause }] = (faults as Fault[]).toSorted((one, other) => other.line - one.line);
  throw errorAt(source, line, cause);
}

function firstFault(lines: NumberLine[], dimensions: Dimensions): Fault | undefined {
  for (const { numbers, line } of lines) {
    const cause = faultIn(numbers, dimensions + 1);
    if (cause) return { line, cause: `as BonnMotion waypoints (${dimensions === 2 ? 't x y' : 't x y z'}), ${cause}` };
  }
  return undefined;
}

function faultIn(numbers: ArrayLike<number>, stride: number): string | undefined {
  if (numbers.length % stride !== 0) return `the line's ${counted(numbers.length, 'number')} leave one incomplete`;
  if (numbers[0] < 0) return `the time ${numbers[0]} is negative`;
  for (let at = stride; at < numbers.length; at += stride) {
    const before = at - stride;
    if (numbers[at] < numbers[before]) return `the time falls from ${numbers[before]} to ${numbers[at]}`;
    const moves = numbers[at + 1] !== numbers[before + 1] || numbers[at + 2] !== numbers[before + 2];
    if (moves && numbers[at] === numbers[before]) return `the node has two positions at time ${numbers[at]}`;
  }
  return undefined;
}

export function fitsWaypoints(numbers: number[]): boolean {
  return faultIn(numbers, 3) === undefined || faultIn(numbers, 4) === undefined;
}
