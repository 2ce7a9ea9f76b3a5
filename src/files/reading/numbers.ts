import { excerpt } from '../input/lines.js';
import { errorAt, type Source } from './source.js';

export type DecimalMark = 'point' | 'comma';

/** Beyond any coordinate or time, and small enough that squares and fourth powers stay finite. */
export const MAX_MAGNITUDE = 1e12;

const ENOUGH_VOTES = 10_000;
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(?:(?:[,'’\s]\d{3})+|(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:[.'’\s]\d{3})+(?:,\d*)?$/,
};
const NO_VALUE = /^(?:|[-–—?]|#?n\/?a|nan|null|none|nil|\\n)$/i;
const ANGLE =
  /^([NSEW])?\s*([+-])?([\d.,]+)\s*(?:[°º]\s*(?:([\d.,]+)\s*['′’]\s*(?:([\d.,]+)\s*(?:["″”]|''))?)?)?\s*([NSEW])?$/i;

/** A number as programs write it, or NaN. Unlike Number(), it takes neither blanks, hexadecimal nor Infinity. */
export function plainNumber(text: string): number {
  return PLAIN.test(text) ? Number(text) : Number.NaN;
}

/** A number of a trace or a simulation file. `what` names it in the error. */
export function requireNumber(source: Pick<Source, 'file'>, line: number, text: string, what: string): number {
  const value = plainNumber(text);
  if (Math.abs(value) <= MAX_MAGNITUDE) return value;
  throw errorAt(source, line, `${what} is ${excerpt(text)}, which is ${faultOf(value)}`);
}

export function faultOf(value: number): string {
  return Number.isNaN(value) ? 'not a number' : `beyond the limit of ±${MAX_MAGNITUDE.toExponential()}`;
}

/** A number as people write it, with a decimal comma or grouped thousands, or NaN. */
export function writtenNumber(cell: string, mark: DecimalMark): number {
  if (mark === 'point' && PLAIN.test(cell)) return Number(cell);
  const signed = cell.replace(/^[−–]/, '-');
  const digits = GROUPED[mark].test(signed) ? signed.replace(mark === 'point' ? /[,'’\s]/g : /[.'’\s]/g, '') : signed;
  if (mark === 'point') return plainNumber(digits);
  return digits.includes('.') ? Number.NaN : plainNumber(digits.replace(',', '.'));
}

/** Degrees as a number, or as in 41°52'30"N, or NaN. `hemispheres` is NS or EW. */
export function writtenDegrees(cell: string, mark: DecimalMark, hemispheres: string): number {
  const match = cell.length < 40 && !PLAIN.test(cell) ? ANGLE.exec(cell.replace(/^[−–]/, '-')) : null;
  if (!match) return writtenNumber(cell, mark);
  const [, before, sign, degrees, minutes = '0', seconds = '0', after] = match;
  const letter = (before ?? after)?.toUpperCase();
  if (letter && (sign || (before && after) || !hemispheres.includes(letter))) return Number.NaN;
  const [whole, sixtieths, rest] = [degrees, minutes, seconds].map((part) => writtenNumber(part, mark));
  if (sixtieths >= 60 || rest > 60) return Number.NaN;
  return (sign === '-' || letter === hemispheres[1] ? -1 : 1) * (whole + sixtieths / 60 + rest / 3600);
}

export function isNumeric(cell: string | undefined): boolean {
  if (cell === undefined) return false;
  return !Number.isNaN(writtenNumber(cell, 'point')) || !Number.isNaN(writtenNumber(cell, 'comma'));
}

/** Whether a cell is blank, or one of the usual ways to say so. */
export function isNoValue(cell: string): boolean {
  return NO_VALUE.test(cell);
}

/** The mark that most of the telling cells use. `doubt` is a cell such as 1,234, when no cell tells. */
export function findDecimalMark(cells: Iterable<string>): { mark?: DecimalMark; doubt?: string } {
  const votes = { point: 0, comma: 0 };
  let doubt: string | undefined;
  for (const cell of cells) {
    if (votes.point + votes.comma === ENOUGH_VOTES) break;
    const number = /[\d.,]*[.,]\d*/.exec(cell.slice(0, 40))?.[0];
    if (number === undefined) continue;
    const asPoint = !Number.isNaN(writtenNumber(number, 'point'));
    const asComma = !Number.isNaN(writtenNumber(number, 'comma'));
    if (asPoint && asComma) doubt ??= cell;
    else if (asPoint || asComma) votes[asPoint ? 'point' : 'comma']++;
  }
  if (votes.point + votes.comma === 0) return { doubt };
  return { mark: votes.comma > votes.point ? 'comma' : 'point' };
}
