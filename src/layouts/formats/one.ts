import { excerpt, filledLines, firstLines } from '../../input/lines.js';
import { MAX_RECORDS } from '../layout.js';
import { plainNumber, requireNumber } from '../numbers.js';
import { checkRecordCount, errorAt, type Reading, type Site, type Source } from '../reading.js';

/** `minTime maxTime minX maxX minY maxY`, with or without z. The path format puts the last id before them. */
function startOf(header: string): number | undefined {
  const numbers = header.split(/\s+/, 10).map(plainNumber);
  const bounds = numbers.length === 7 ? numbers.slice(1) : numbers;
  const areInOrder = bounds.every((bound, at) => at % 2 === 1 || bound <= bounds[at + 1]);
  return (bounds.length === 6 || bounds.length === 8) && areInOrder ? bounds[0] : undefined;
}

export function looksLikeOne(text: string): boolean {
  const [header, ...rows] = firstLines(text, 20).map((line) => line.text.slice(0, 500));
  const isRow = (row: string): boolean =>
    /^[\d.eE+-]+(?:\s+\S+){3,4}$/.test(row) || /^\S+\s+[^\s,]+,[^\s,]+,/.test(row);
  return rows.length > 0 && startOf(header) !== undefined && 2 * rows.filter(isRow).length > rows.length;
}

/** The ONE simulator's external movement: lines of `time id x y`, or of `id time,x,y time,x,y …`. */
export function readOne(source: Source): Reading {
  const sites: Site[] = [];
  let startSeconds: number | undefined;
  for (const { text, number } of filledLines(source.text)) {
    if (text.startsWith('#')) continue;
    if (startSeconds === undefined) {
      startSeconds = startOf(text);
      if (startSeconds !== undefined) continue;
      throw errorAt(source, number, `expected "minTime maxTime minX maxX minY maxY", not ${excerpt(text)}`);
    }
    const line = (): number => number;
    for (const [time, id, x, y] of fixesIn(source, number, text)) {
      const seconds = requireNumber(source, number, time, 'the time') - startSeconds;
      if (seconds < 0) throw errorAt(source, number, `the time ${time} is before the first line's minTime`);
      sites.push({
        id,
        x: requireNumber(source, number, x, 'x'),
        y: requireNumber(source, number, y, 'y'),
        seconds,
        line,
      });
    }
    checkRecordCount(source, sites.length);
  }
  return { sites, unit: 1, isLog: true };
}

function fixesIn(source: Source, line: number, text: string): string[][] {
  const words = text.split(/\s+/, MAX_RECORDS + 2);
  const fixes = words[1]?.includes(',')
    ? words.slice(1).map((word) => word.split(',', 5).toSpliced(1, 0, words[0]))
    : [words];
  if (fixes.every(({ length }) => length === 4 || length === 5)) return fixes;
  throw errorAt(source, line, `expected "time id x y" or "id time,x,y …", not ${excerpt(text)}`);
}
