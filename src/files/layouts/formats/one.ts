import { excerpt, filledLines, firstLines } from '../../input/lines.js';
import { plainNumber, requireNumber } from '../../reading/numbers.js';
import { errorAt } from '../../reading/source.js';
import { FixLog } from '../fix-log.js';
import type { LayoutSource, Reading } from '../reading.js';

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
export function readOne(source: LayoutSource): Reading {
  const log = new FixLog(source);
  let startSeconds: number | undefined;
  for (const { text, number } of filledLines(source.text)) {
    if (text.startsWith('#')) continue;
    if (startSeconds === undefined) {
      startSeconds = startOf(text);
      if (startSeconds !== undefined) continue;
      throw errorAt(source, number, `expected "minTime maxTime minX maxX minY maxY", not ${excerpt(text)}`);
    }
    for (const [time, id, x, y] of fixesIn(source, number, text)) {
      const seconds = requireNumber(source, number, time, 'the time') - startSeconds;
      if (seconds < 0) throw errorAt(source, number, `the time ${time} is before the first line's minTime`);
      log.add(
        id,
        seconds,
        requireNumber(source, number, x, 'x'),
        requireNumber(source, number, y, 'y'),
        Number.NaN,
        number,
      );
    }
  }
  return { entries: log.fixes, unit: 1, isLog: true };
}

function* fixesIn(source: LayoutSource, line: number, text: string): Generator<string[]> {
  const checked = (fix: string[]): string[] => {
    if (fix.length === 4 || fix.length === 5) return fix;
    throw errorAt(source, line, `expected "time id x y" or "id time,x,y …", not ${excerpt(text)}`);
  };
  const words = text.split(/\s+/, 6);
  if (!words[1]?.includes(',')) return yield checked(words);
  const [id] = words;
  for (const [word] of text.slice(id.length).matchAll(/\S+/g)) yield checked(word.split(',', 5).toSpliced(1, 0, id));
}
