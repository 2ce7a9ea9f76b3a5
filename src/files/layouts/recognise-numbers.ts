import { filledLines, firstLines } from '../input/lines.js';
import { plainNumber } from '../reading/numbers.js';
import { warn } from '../reading/source.js';
import { readHeading, timeRankOf } from '../tables/headings.js';
import { fitsWaypoints, hasHeader3d } from './formats/bonnmotion.js';
import { looksLikeOne } from './formats/one.js';
import { type LayoutFormat, setting } from './option-names.js';
import type { LayoutSource } from './reading.js';
import { isUnixTime } from './rows/bare-log.js';

const SAMPLE_LINES = 200;
/** Two waypoints of `t x y`. */
const MOVING_WIDTH = 6;
/** No table of bare numbers is expected to be wider. */
const MAX_TABLE_WIDTH = 12;

/** Tells apart the formats that can be nothing but numbers between blanks. */
export function recogniseNumbers(source: LayoutSource): LayoutFormat {
  const { file, text, options } = source;
  if (hasHeader3d(text)) return 'bonnmotion';
  if (
    options.xColumn ??
    options.yColumn ??
    options.latColumn ??
    options.lonColumn ??
    options.idColumn ??
    options.timeColumn
  )
    return 'table';
  if (!options.dimensions && !/\.movements(?:\.gz)?$/i.test(file) && looksLikeOne(text)) return 'one';
  const rows = firstLines(text, SAMPLE_LINES).map((line) =>
    line.text.split('#', 1)[0].trim().split(/\s+/, 1200).map(plainNumber),
  );
  const isNumbers = (row: number[]): boolean => 2 * row.filter(Number.isNaN).length < row.length;
  if (rows.length === 0 || !isNumbers(rows[0])) return 'table';
  if (options.dimensions || /\.movements(?:\.gz)?$/i.test(file)) return 'bonnmotion';

  const comment = commentedWords(text);
  const widths = rows.map((row) => row.length).sort((one, other) => one - other);
  const [usual, widest] = [widths[widths.length >> 1], widths[widths.length - 1]];
  if (comment.length === usual && isTimeFirst(comment)) return 'table';
  if (usual === 4 && comment.some((word) => /^(?:t|time)\b/i.test(word))) return 'cooja-positions';
  if (comment.length === usual && namesPosition(comment)) return 'table';
  // No simulator's clock starts in 1970.
  if (widest <= MAX_TABLE_WIDTH && rows.every(([, time]) => isUnixTime(time))) return 'table';
  if (widest >= MOVING_WIDTH) return wideFormat(source, rows);
  if (usual === 4 && rows.every(([index]) => Number.isInteger(index) && index >= 0)) return indexedFormat(source, rows);
  if (usual === 3 && rows.length > 1 && rows.every(([time]) => time === 0)) {
    return guess(source, 'bonnmotion', 'BonnMotion waypoints (t x y)');
  }
  return 'table';
}

/** The words of the last comment above the numbers. */
function commentedWords(text: string): string[] {
  let comment = '';
  for (const line of filledLines(text)) {
    if (!line.text.startsWith('#')) break;
    comment = line.text;
  }
  return comment.slice(0, 2000).match(/[^\s#([]+(?:\s*[([][^)\]]*[)\]])?/g) ?? [];
}

/** As in `time id x y`. Cooja puts the node first, and BonnMotion has none. */
function isTimeFirst([first, second]: string[]): boolean {
  return timeRankOf(readHeading(first)) > 0 && /id|node|name|device/i.test(second ?? '');
}

function namesPosition(words: string[]): boolean {
  const axes = words.map((word) => readHeading(word).axis);
  const isWaypoints = words.some((word) => /^(?:t|time)\b/i.test(word));
  return !isWaypoints && ((axes.includes('x') && axes.includes('y')) || (axes.includes('lat') && axes.includes('lon')));
}

/** Narrow rows of one width may be a table. A trace's nodes usually all start at one time, and a table's ids differ. */
function wideFormat(source: LayoutSource, rows: number[][]): LayoutFormat {
  const width = rows[0].length;
  const fitting = rows.filter(fitsWaypoints).length;
  const sameWidth = rows.filter((row) => row.length === width).length;
  if (rows.some((row) => row.length > MAX_TABLE_WIDTH)) return 'bonnmotion';
  if (sameWidth < rows.length)
    return 2 * fitting >= rows.length && rows.filter(fitsWaypoints).some(isMoving) ? 'bonnmotion' : 'table';
  if (rows.every(([time]) => time === rows[0][0]) && (width % 3 === 0 || width % 4 === 0)) return 'bonnmotion';
  return fitting === rows.length ? guess(source, 'bonnmotion', 'BonnMotion waypoints') : 'table';
}

function isMoving(row: number[]): boolean {
  return row.length >= MOVING_WIDTH;
}

/** `index time x y`, or `id x y z`? Only a trace repeats its first column, and only a table's second can fall. */
function indexedFormat(source: LayoutSource, rows: number[][]): LayoutFormat {
  const seen = new Set<string>();
  for (const { text } of filledLines(source.text)) {
    const [index] = text.split(/\s/, 1);
    if (index.startsWith('#')) continue;
    if (seen.has(index)) return 'cooja-positions';
    seen.add(index);
  }
  const startsAtZero = rows.every(([, time]) => time === 0);
  return startsAtZero ? guess(source, 'cooja-positions', "Cooja's positions (index time x y)") : 'table';
}

function guess(source: LayoutSource, format: LayoutFormat, description: string): LayoutFormat {
  const reading = `was read as ${description}, though it could be a table without a header`;
  warn(source, `${reading}. Accept with ${setting({ format })}, or use "table".`);
  return format;
}
