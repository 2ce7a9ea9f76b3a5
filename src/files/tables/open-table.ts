/** From a text or a workbook to headings and rows, whatever the table is about. */

import { checkSize, countError, MAX_DOCUMENT_BYTES, MAX_TABLE_ROWS } from '../input/limits.js';
import { excerpt, filledLines } from '../input/lines.js';
import { suggest } from '../input/suggest.js';
import { counted } from '../output/counts.js';
import { unguardCell } from '../output/csv.js';
import { isNumeric } from '../reading/numbers.js';
import { settingIn } from '../reading/option-names.js';
import { errorAt, type Source, warn } from '../reading/source.js';
import { unitNamed } from '../reading/units.js';
import type { Cells, Sheet } from '../workbook/sheet.js';
import { findShape, findSheetShape, type KeyColumns, type Shape } from './find-shape.js';
import { type Heading, readHeading } from './headings.js';
import { MAX_LINE_LENGTH, type Separator, splitRows } from './split-cells.js';
import type { Row, Table } from './table.js';

const MAX_SHEETS_SEARCHED = 100;
/** Spreadsheets separate with semicolons where the comma is the decimal mark. */
const USUAL_MARK: Partial<Record<Separator, Table['decimalMark']>> = { ',': 'point', ';': 'comma' };

export interface OpenedTable extends Table {
  shape: Shape;
}

const CALCULATE = 'Open the workbook in a spreadsheet program, recalculate it, and save it.';

class CellsRow implements Row {
  constructor(
    private readonly row: Cells,
    private readonly source: Source,
  ) {}

  cell(column: number): string {
    return unguardCell(this.row.cells[column] ?? '');
  }

  number(column: number): number | undefined {
    const { numbers, uncalculated, line } = this.row;
    if (!uncalculated?.includes(column)) return numbers?.[column];
    throw errorAt(this.source, line, `the formula in column ${column + 1} was never calculated. ${CALCULATE}`);
  }

  line(): number {
    return this.row.line;
  }
}

/** The table whose header `keyColumns` knows, or else any rows of numbers. Nothing if there are neither. */
export function openTable(source: Source, keyColumns: KeyColumns): OpenedTable | undefined {
  if (source.workbook) {
    const { shape, rows } = chooseSheet(source, source.workbook(), keyColumns) ?? {};
    if (!shape || !rows) return undefined;
    const isNote = ({ cells }: Cells): boolean => cells.length === 1 && cells[0].startsWith('#');
    const body = rows.filter((row) => row.line >= shape.firstLine && !isNote(row));
    const dummy = body.find(({ uncalculated }) => uncalculated);
    if (dummy)
      warn(source, `formulas that were never calculated were read as 0, the first on line ${dummy.line}. ${CALCULATE}`);
    return gather(source, shape, (take) => body.forEach(take));
  }
  checkLimits(source);
  const shape = findShape(source.text, keyColumns);
  if (!shape) return undefined;
  const checkWidth = widthCheck(source, shape, keyColumns);
  return {
    ...gather(source, shape, (take) => splitRows(source, shape, take), checkWidth),
    decimalMark: USUAL_MARK[shape.separator],
  };
}

function gather(
  source: Source,
  shape: Shape,
  feed: (take: (row: Cells) => void) => void,
  check?: (row: Cells) => void,
): OpenedTable {
  const { header, width } = shape;
  let headings = (header ?? Array<string>(width).fill('')).map(readHeading);
  const rows: Row[] = [];
  feed((row) => {
    const { cells } = row;
    if (isRule(cells) || header?.every((name, column) => name === (cells[column] ?? ''))) return;
    if (header && rows.length === 0 && isUnitRow(cells, headings)) {
      headings = header.map((name, column) => readHeading(withUnit(name, cells[column])));
      return;
    }
    check?.(row);
    rows.push(new CellsRow(row, source));
  });
  return { headings, hasHeader: header !== undefined, rows, shape };
}

/** The sheet that the user names, or else the first whose header fits. A hidden one must be named. */
function chooseSheet(source: Source, sheets: Sheet[], keys: KeyColumns): { shape?: Shape; rows: Cells[] } | undefined {
  const { sheet: wanted } = source.options;
  const names = sheets.map(({ name }) => name);
  const named = sheets.find(({ name }) => name === String(wanted)) ?? sheets[Number(wanted) - 1];
  if (wanted !== undefined && !named) {
    throw errorAt(
      source,
      undefined,
      `${settingIn(source.section, { sheet: wanted })} matches no sheet. ${suggest(`${wanted}`, names)}`,
    );
  }
  const searched = named ? [named] : sheets.filter(({ isHidden }) => !isHidden).slice(0, MAX_SHEETS_SEARCHED);
  const tables = searched.flatMap((sheet) => {
    const rows = sheet.rows();
    const shape = findSheetShape(rows, keys);
    return shape ? [{ name: sheet.name, shape, rows }] : [];
  });
  const headed = tables.filter(({ shape }) => shape.header && keys(shape.header));
  const filled = headed.filter(({ shape, rows }) => rows[rows.length - 1].line >= shape.firstLine);
  const [first, second] = [filled, headed].find((list) => list.length > 0) ?? tables;
  if (second) {
    const reading = `read the sheet ${excerpt(first.name)}, though ${excerpt(second.name)} has a table too`;
    warn(source, `${reading}. Accept with ${settingIn(source.section, { sheet: first.name })}, or name the other.`);
  }
  return first;
}

function checkLimits(source: Source): void {
  checkSize(source.text, MAX_DOCUMENT_BYTES, source.file, 'a table');
  for (const { text, number } of filledLines(source.text)) {
    if (number > MAX_TABLE_ROWS) throw countError(source.file, MAX_TABLE_ROWS, 'lines', 'a table');
    if (text.length > MAX_LINE_LENGTH) {
      throw errorAt(source, number, `longer than ${MAX_LINE_LENGTH} characters, the limit for a line of a table`);
    }
  }
}

/** The lines that printed tables draw between their rows. */
function isRule(cells: string[]): boolean {
  return cells.every((cell) => /^[-=:+\u2500-\u257f]*$/.test(cell)) && cells.some((cell) => cell.length > 1);
}

function bareUnit(cell = ''): string {
  return cell.replace(/[()[\]]/g, '');
}

function isUnitRow(cells: string[], headings: Heading[]): boolean {
  const units = headings.flatMap(({ axis }, column) => (axis && axis !== 'z' ? [bareUnit(cells[column])] : []));
  if (units.length > 0) return units.every((unit) => unitNamed(unit) !== undefined);
  // A table of links has no coordinates.
  const written = cells.map((cell) => bareUnit(cell)).filter((cell) => cell !== '' && cell !== '-');
  const isUnit = (unit: string): boolean => /^(?:dB[mi]?|%)$/.test(unit) || unitNamed(unit) !== undefined;
  return written.length > 0 && written.every(isUnit);
}

function withUnit(name: string, cell = ''): string {
  return cell === '' ? name : `${name} (${bareUnit(cell)})`;
}

/** A row of another width may have its cells in the wrong columns. Only empty cells at its end may come or go. */
function widthCheck(source: Source, { separator, width, header }: Shape, keyColumns: KeyColumns): (row: Cells) => void {
  const keys = header && keyColumns(header);
  const needed = separator === ' ' || !keys ? width : Math.max(...keys) + 1;
  return ({ cells, line }) => {
    const isLong = cells.length > width && cells.slice(width).some((cell) => cell !== '');
    const isShort = cells.length < needed && (separator === ' ' || cells.some(isNumeric));
    if (!isLong && !isShort) return;
    const cause = `${counted(cells.length, 'cell')}, where ${header ? 'the header has' : 'other rows have'} ${width}`;
    const inner = separator === ',' ? 'a comma, even a decimal one' : 'the separator';
    throw errorAt(source, line, isLong ? `${cause}. Put quotes around any cell that holds ${inner}.` : cause);
  };
}
