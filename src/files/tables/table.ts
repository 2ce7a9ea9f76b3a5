import type { DecimalMark } from '../reading/numbers.js';
import type { Heading } from './headings.js';

export interface Row {
  /** The trimmed text in a column; empty where there is none. */
  cell(column: number): string;
  /** The cell's value, where a workbook stores it as a number. */
  number?(column: number): number | undefined;
  line(): number | undefined;
}

/** Rows of text, from a spreadsheet or from a list of records. */
export interface Table {
  /** One per column; all blank when the table has no header. */
  headings: Heading[];
  hasHeader: boolean;
  rows: Row[];
  /** The mark that the file's syntax fixes or suggests. */
  decimalMark?: DecimalMark;
}
