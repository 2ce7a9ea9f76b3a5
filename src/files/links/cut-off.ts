/** A file that was cut off may still parse. These are the signs. */

import { excerpt } from '../input/lines.js';
import { errorAt, type Source, warn } from '../reading/source.js';
import type { OpenedTable } from '../tables/open-table.js';
import { splitLine } from '../tables/split-cells.js';
import type { LinkColumns } from './columns.js';
import { lastSecondsOf, roundSecondsOf, type Survey } from './survey.js';

/** With fewer rows, one short cell says nothing. */
const LEAST_ROWS = 3;

/** Only a last line with no line end can have been cut. */
export function checkLastRow(
  source: Source,
  { rows, shape }: OpenedTable,
  { level }: LinkColumns,
  ratio?: number,
): void {
  const { text } = source;
  const last = rows[rows.length - 1];
  const cells = splitLine(text.slice(text.lastIndexOf('\n') + 1), shape.separator);
  if (source.workbook || text.endsWith('\n') || cells[0] !== last.cell(0)) return;
  const column = shape.width - 1;
  const cell = last.cell(column);
  const others = rows.slice(0, -1).map((row) => row.cell(column));
  const lacksDigit = (value: string): boolean => /^-\d?$/.test(value);
  const isRssi = column === level?.column && level.kind === 'rssi';
  const lacksCells = cells.length < shape.width && !others.includes('');
  if (lacksCells || (isRssi && lacksDigit(cell) && !others.some(lacksDigit)))
    throw errorAt(
      source,
      last.line(),
      'the file is cut off in the middle of this row. Complete the row, or remove it.',
    );
  const isShortest = rows.length >= LEAST_ROWS && others.every((other) => other.length > cell.length);
  if ((column === level?.column || column === ratio) && (isShortest || cell.endsWith('.')))
    warn(source, `may be cut off: it stops at ${excerpt(cell)}, with no line end. End the line to accept.`);
}

/** A k7 file says how long its survey was. The last round may be missing, if nothing was heard in it. */
export function checkDuration(source: Source, survey: Pick<Survey, 'links'>, statedSeconds: number): void {
  const [lastSeconds, roundSeconds] = [lastSecondsOf(survey), roundSecondsOf(survey)];
  if (lastSeconds === 0 || statedSeconds - lastSeconds <= Math.max(1.5 * roundSeconds, statedSeconds / 50)) return;
  const spans = `its rows span ${Math.round(lastSeconds)} s, and its first line states ${Math.round(statedSeconds)} s`;
  warn(source, `may be cut off: ${spans}. Fetch it again, or correct stop_date.`);
}
