/** A log of fixes with no header, as GPS trackers write it: an id, a date or a Unix time, and two coordinates. */

import { plainNumber } from '../../reading/numbers.js';
import { warn } from '../../reading/source.js';
import type { Table } from '../../tables/table.js';
import { setting } from '../option-names.js';
import type { LayoutSource } from '../reading.js';

const SAMPLE_ROWS = 1000;
/** From 1998 to 2103. */
const UNIX_SECONDS = [9e8, 4.2e9];

/** In seconds or in milliseconds. */
export function isUnixTime(value: number): boolean {
  return [value, value / 1000].some((seconds) => seconds >= UNIX_SECONDS[0] && seconds <= UNIX_SECONDS[1]);
}

/** The source with the log's columns of ids and times as options, unless the user has named columns. */
export function withBareLogColumns(source: LayoutSource, { hasHeader, headings, rows }: Table): LayoutSource {
  const { idColumn, timeColumn } = source.options;
  if (hasHeader || (idColumn ?? timeColumn) !== undefined) return source;
  const columns = headings.slice(0, 20).map((_, column) => rows.slice(0, SAMPLE_ROWS).map((row) => row.cell(column)));
  const isTime = (cell: string): boolean => isUnixTime(plainNumber(cell)) || /^\d{4}-\d\d-\d\d[T ]\d\d:/.test(cell);
  const time = columns.findIndex((cells) => cells.every(isTime));
  const hasFractions = columns.map(
    (cells, column) => column !== time && cells.some((cell) => /^-?\d+[.,]\d+$/.test(cell)),
  );
  const id = columns.findIndex((_, column) => column !== time && !hasFractions[column]);
  if (time < 0 || id < 0 || id > 1 || hasFractions.filter(Boolean).length < 2) return source;
  if (new Set(rows.map((row) => row.cell(id))).size === rows.length) return source;
  const guessed = { idColumn: id + 1, timeColumn: time + 1 };
  warn(source, `has no header, and was read as a log of moving nodes. Accept with ${setting(guessed)}.`);
  return { ...source, options: { ...source.options, ...guessed } };
}
