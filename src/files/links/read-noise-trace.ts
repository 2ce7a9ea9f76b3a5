import { excerpt, filledLines } from '../input/lines.js';
import { readText } from '../input/read-text.js';
import { writtenNumber } from '../reading/numbers.js';
import { errorAt } from '../reading/source.js';

const LEAST_DBM = -200;

/** One reading in dBm a line, as TOSSIM's files have. Blank lines, comments and a header are skipped. */
export function readNoiseTrace(file: string): Float64Array {
  const readings: number[] = [];
  let hasHeader = false;
  for (const { text, number } of filledLines(readText(file))) {
    const cell = text.slice(0, 100).replace(/^"|"?[\s,;]*$|"?\s*dBm"?$/gi, '');
    if (text.startsWith('#') || cell === '') continue;
    const dbm = writtenNumber(cell, cell.includes(',') ? 'comma' : 'point');
    const refusal = (cause: string): Error => errorAt({ file }, number, `${excerpt(text)} ${cause}`);
    if (dbm < 0 && dbm >= LEAST_DBM) readings.push(dbm);
    else if (dbm >= 0) throw refusal('is not negative, as noise in dBm is. Convert the readings to dBm.');
    else if (dbm < LEAST_DBM) throw refusal(`is below ${LEAST_DBM} dBm`);
    else if (hasHeader || readings.length > 0 || !/^"?\p{L}/u.test(text)) throw refusal('is not one reading in dBm');
    else hasHeader = true;
  }
  if (readings.length === 0)
    throw errorAt({ file }, undefined, 'no readings in this file. It needs one value in dBm a line.');
  return Float64Array.from(readings);
}
