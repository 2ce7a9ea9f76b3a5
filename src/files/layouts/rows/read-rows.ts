import { excerpt } from '../../input/lines.js';
import {
  type DecimalMark,
  faultOf,
  findDecimalMark,
  isNoValue,
  MAX_MAGNITUDE,
  writtenDegrees,
  writtenNumber,
} from '../../reading/numbers.js';
import { errorAt, warn } from '../../reading/source.js';
import { withLooseAxes } from '../../tables/headings.js';
import type { Row, Table } from '../../tables/table.js';
import { readTimes } from '../../tables/times.js';
import { setting } from '../option-names.js';
import { checkNodeCount, checkRecordCount, type Entry, type LayoutSource, type Reading } from '../reading.js';
import { type Columns, chooseIds, choosePosition } from './choose-columns.js';
import { settleCoordinates, statedUnit } from './coordinate-system.js';
import { readEquipment } from './equipment.js';
import { findLogColumns } from './log-columns.js';
import { withPairsSplit } from './split-pairs.js';

/** Turns a table's rows into entries or into the fixes of a log, and settles their unit. */
export function readRows(source: LayoutSource, written: Table): Reading {
  if (written.rows.length === 0) return { entries: [], unit: 1 };
  checkRecordCount(source, written.rows.length);
  const table = withPairsSplit(source, { ...written, headings: withLooseAxes(written.headings) });
  const columns = choosePosition(source, table);
  const log = findLogColumns(source, table, [columns.x, columns.y]);
  if (!log) checkNodeCount(source, table.rows.length);
  const { id, areNames } = log ? { id: log.id, areNames: false } : chooseIds(source, table, columns);
  const stated = statedUnit(source, table, columns);
  const mark = source.options.decimal ?? decimalMarkOf(source, table, columns, stated === 'degrees');
  const isAngle = stated === 'degrees' && columns.system !== 'unknown';

  const coordinateIn = (column: number, hemispheres: string): ((row: Row) => number | undefined) => {
    const isNegated = isAngle && isWestOrSouth(table, column);
    return (row) => {
      const cell = row.cell(column);
      if (isNoValue(cell)) return undefined;
      const written = (): number =>
        isAngle ? writtenDegrees(cell, mark ?? 'point', hemispheres) : writtenNumber(cell, mark ?? 'point');
      const value = row.number?.(column) ?? written();
      if (Math.abs(value) <= MAX_MAGNITUDE) return isNegated ? -Math.abs(value) : value;
      const isWord = !/\d/.test(cell);
      if (isWord && source.options.unplaced === 'skip') return undefined;
      const name = table.hasHeader ? excerpt(table.headings[column].text) : `column ${column + 1}`;
      const withMark = Number.isNaN(value) && /^[+-]?[\d.,]+$/.test(cell) ? ` with a decimal ${mark ?? 'point'}` : '';
      const cure = isWord ? `. Correct it, or leave such nodes out with ${setting({ unplaced: 'skip' })}.` : '';
      throw errorAt(source, row.line(), `${name} is ${excerpt(cell)}, which is ${faultOf(value)}${withMark}${cure}`);
    };
  };
  const [xOf, yOf] = [coordinateIn(columns.x, 'EW'), coordinateIn(columns.y, 'NS')];
  const timeMark = source.workbook ? 'point' : (mark ?? (table.decimalMark === 'point' ? 'point' : undefined));
  const seconds = log && readTimes(source, { ...log.times, mark: timeMark });
  const { z } = columns;
  const entries = table.rows.map((row, index): Entry => {
    const height = z === undefined ? Number.NaN : (row.number?.(z) ?? writtenNumber(row.cell(z), mark ?? 'point'));
    return {
      id: id === undefined ? undefined : row.cell(id),
      x: xOf(row),
      y: yOf(row),
      z: Number.isFinite(height) ? height : undefined,
      seconds: seconds?.[index],
      line: () => row.line(),
    };
  });
  // SUMO writes a row for each step, even before the first vehicle enters.
  const filled = log ? entries.filter((entry) => entry.id || entry.x !== undefined) : entries;
  const statedHeight = z === undefined ? undefined : table.headings[z].unit;
  const heightUnit = statedHeight === 'degrees' ? undefined : statedHeight;
  return {
    ...settleCoordinates(source, table, columns, filled, stated),
    ...(!log && readEquipment(source, table)),
    isLog: log !== undefined,
    areNames,
    heightUnit,
  };
}

/** As in "Longitude (°W)". */
function isWestOrSouth({ headings }: Table, column: number): boolean {
  return /^(?:°|deg(?:rees)?)?[ _]?(?:w|s|west|south)$/i.test(headings[column].strangeUnit ?? '');
}

/** Nothing where no coordinate has a mark. */
function decimalMarkOf(
  source: LayoutSource,
  table: Table,
  { x, y }: Columns,
  inDegrees: boolean,
): DecimalMark | undefined {
  function* textCells(): Generator<string> {
    for (const row of table.rows)
      for (const column of [x, y]) if (row.number?.(column) === undefined) yield row.cell(column);
  }
  const { mark, doubt } = findDecimalMark(textCells());
  if (mark || doubt === undefined) return mark;
  const written = doubt.includes(',') ? 'comma' : 'point';
  if (inDegrees || (written === 'point' && table.decimalMark !== 'comma')) return written;
  const guess = table.decimalMark === 'point' ? 'point' : written;
  const other = guess === 'point' ? 'comma' : 'point';
  const reading = `${excerpt(doubt)} was read as ${writtenNumber(doubt, guess)}, not ${writtenNumber(doubt, other)}`;
  warn(source, `${reading}. Accept with ${setting({ decimal: guess })}, or use "${other}".`);
  return guess;
}
