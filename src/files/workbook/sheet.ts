import { countError, MAX_TABLE_ROWS, MAX_WORKBOOK_CELLS } from '../input/limits.js';

/** A row of a table, as trimmed text. */
export interface Cells {
  cells: string[];
  line: number;
  /** What a workbook stores as numbers, where no decimal mark is in doubt. */
  numbers?: (number | undefined)[];
  /** The columns whose formula was saved without its value. */
  uncalculated?: number[];
}

export interface Sheet {
  name: string;
  isHidden: boolean;
  /** Its rows that hold anything. A date is ISO 8601 text. */
  rows(): Cells[];
}

export interface CellValue {
  text: string;
  number?: number;
  isUncalculated?: boolean;
}

/** Programs that write workbooks do not calculate. The text keeps the cell's place in a table of numbers. */
export const UNCALCULATED: CellValue = { text: '0', isUncalculated: true };

/** Its number is the fraction that is stored. */
export function percentCell(number: number): CellValue {
  return { text: `${Number((100 * number).toPrecision(15))}%`, number };
}

/** Gathers the rows of a workbook's sheets, within the limits of one table. */
export class RowGatherer {
  private cellCount = 0;
  private rowCount = 0;

  constructor(private readonly file: string) {}

  /** `line` counts from 1 and `column` from 0. */
  put(rows: Cells[], line: number, column: number, { text, number, isUncalculated }: CellValue): void {
    if (text === '') return;
    if (rows.at(-1)?.line !== line) {
      if (++this.rowCount > MAX_TABLE_ROWS) throw countError(this.file, MAX_TABLE_ROWS, 'rows', 'a workbook');
      rows.push({ cells: [], line, numbers: [] });
    }
    const row = rows[rows.length - 1];
    const { cells, numbers = [] } = row;
    this.cellCount += Math.max(1, column + 1 - cells.length);
    if (this.cellCount > MAX_WORKBOOK_CELLS) throw countError(this.file, MAX_WORKBOOK_CELLS, 'cells', 'a workbook');
    while (cells.length < column) cells.push('');
    cells[column] = text;
    if (number !== undefined) numbers[column] = number;
    if (!isUncalculated) return;
    row.uncalculated ??= [];
    row.uncalculated.push(column);
  }
}

/** Hours, minutes and seconds, as in 26:05:00.250. */
export function clockText(seconds: number): string {
  const milliseconds = Math.round(seconds * 1000);
  const rest = new Date(milliseconds % 3_600_000).toISOString().slice(13, 23);
  return `${String(Math.floor(milliseconds / 3_600_000)).padStart(2, '0')}${rest.replace('.000', '')}`;
}
