import { checkSize, MAX_DOCUMENT_BYTES } from '../../input/limits.js';
import { filledLines } from '../../input/lines.js';
import { counted } from '../../output/counts.js';
import { unguardCell } from '../../output/csv.js';
import { isNumeric } from '../numbers.js';
import { LAYOUT_FORMATS, setting } from '../option-names.js';
import { checkNodeCount, errorAt, type Reading, type Source } from '../reading.js';
import { dropTotals, noteHashRows, noteTimeColumn } from '../tables/doubtful-rows.js';
import { findShape, type Shape } from '../tables/find-shape.js';
import { type Heading, readHeading } from '../tables/headings.js';
import { readRows } from '../tables/read-rows.js';
import { type Cells, splitRows } from '../tables/split-cells.js';
import type { Row } from '../tables/table.js';
import { unitNamed } from '../units.js';

/** A whole sheet of Excel, which may save its empty rows too. */
const MAX_LINES = 2 ** 20;
const MAX_LINE_LENGTH = 100_000;
/** Spreadsheets separate with semicolons where the comma is the decimal mark. */
const USUAL_MARK = { ',': 'point', ';': 'comma', '\t': undefined, '|': undefined, ' ': undefined } as const;

/** A node a row, as spreadsheets and scripts save it. */
export function readTable(source: Source): Reading {
  checkLimits(source);
  const shape = findShape(source.text, source.options);
  if (!shape) {
    const formats = `The formats are ${LAYOUT_FORMATS.join(', ')}; name one with ${setting({ format: 'FORMAT' })}.`;
    const lack = 'no positions in this file: it has neither a header that names them nor rows with two numbers';
    throw errorAt(source, undefined, source.options.format ? lack : `in no known format, and ${lack}. ${formats}`);
  }

  const { separator, header, firstLine, width } = shape;
  let headings = (header ?? Array<string>(width).fill('')).map(readHeading);
  const rows: Row[] = [];
  splitRows(source, separator, firstLine, (row) => {
    const { cells, line } = row;
    if (isRule(cells) || header?.every((name, column) => name === cells[column])) return;
    if (header && rows.length === 0 && isUnitRow(cells, headings)) {
      headings = header.map((name, column) => readHeading(withUnit(name, cells[column])));
      return;
    }
    checkWidth(source, shape, headings, row);
    checkNodeCount(source, rows.push({ cell: (column) => unguardCell(cells[column] ?? ''), line: () => line }));
  });
  noteHashRows(source, shape);
  noteTimeColumn(source, headings);
  dropTotals(source, rows);
  return readRows(source, { headings, hasHeader: header !== undefined, rows, decimalMark: USUAL_MARK[separator] });
}

function checkLimits(source: Source): void {
  checkSize(source.text, MAX_DOCUMENT_BYTES, source.file, 'a table');
  for (const { text, number } of filledLines(source.text)) {
    if (number > MAX_LINES) throw errorAt(source, undefined, `more than ${MAX_LINES} lines, the limit for a table`);
    if (text.length > MAX_LINE_LENGTH) {
      throw errorAt(source, number, `longer than ${MAX_LINE_LENGTH} characters, the limit for a line of a table`);
    }
  }
}

/** The dashes that printed tables draw under their header. */
function isRule(cells: string[]): boolean {
  return cells.every((cell) => /^[-=:+]*$/.test(cell)) && cells.some((cell) => cell.length > 1);
}

function bareUnit(cell = ''): string {
  return cell.replace(/[()[\]]/g, '');
}

function isUnitRow(cells: string[], headings: Heading[]): boolean {
  const units = headings.flatMap(({ axis }, column) => (axis && axis !== 'z' ? [bareUnit(cells[column])] : []));
  return units.length > 0 && units.every((unit) => unitNamed(unit) !== undefined);
}

function withUnit(name: string, cell: string | undefined): string {
  return unitNamed(bareUnit(cell)) === undefined ? name : `${name} (${bareUnit(cell)})`;
}

/** A row of another width may have its cells in the wrong columns. Only empty cells at its end may come or go. */
function checkWidth(source: Source, { separator, width, header }: Shape, headings: Heading[], row: Cells): void {
  const { cells, line } = row;
  const isLong = cells.slice(width).some((cell) => cell !== '');
  const lastCoordinate = headings.findLastIndex(({ axis }) => axis !== undefined && axis !== 'z');
  const needed = separator === ' ' || lastCoordinate < 0 ? width : lastCoordinate + 1;
  const isShort = cells.length < needed && (separator === ' ' || cells.some(isNumeric));
  if (!isLong && !isShort) return;
  const cause = `${counted(cells.length, 'cell')}, where ${header ? 'the header has' : 'other rows have'} ${width}`;
  const inner = separator === ',' ? 'a comma, even a decimal one' : 'the separator';
  throw errorAt(source, line, isLong ? `${cause}. Put quotes around any cell that holds ${inner}.` : cause);
}
