import { filledLines } from '../input/lines.js';
import { isNumeric } from '../reading/numbers.js';
import type { Cells } from '../workbook/sheet.js';
import { partsOf } from './paired-cells.js';
import { type Body, SEPARATORS, type Separator, splitLine } from './split-cells.js';

/** How a table is laid out. Its rows start below any title and the header. */
export interface Shape extends Body {
  header?: string[];
}

/** The columns that the table is read for, if `cells` is a header that names them. Their values hold digits. */
export type KeyColumns = (cells: string[]) => number[] | undefined;

interface SampleRow extends Cells {
  isComment: boolean;
}

/** A shape, and how many of the sampled rows bear it out. */
type Candidate = Shape & { support: number };

const SAMPLE_LINES = 100;
/** Of a run of comments, only the last few can hold the header. */
const SAMPLE_COMMENTS = 10;
const SAMPLE_LINE_LENGTH = 20_000;
const SAMPLE_COLUMNS = 1000;
/** How much less a row of another width bears a header out. */
const SHIFTED_DOUBT = 0.9;

export function findShape(text: string, keyColumns: KeyColumns): Shape | undefined {
  const lines = sampleLines(text);
  const samples = SEPARATORS.map((separator) => {
    const rows = lines.map(({ content, line }) => {
      const isComment = /^\s*#/.test(content);
      const bare = isComment ? content.replace(/^\s*#+ */, '') : content;
      return { cells: splitLine(bare, separator), line, isComment };
    });
    return { separator, rows: rows.filter(({ cells }) => cells.some((cell) => cell !== '')) };
  });
  const [tabs, blanks] = ['\t', ' '].map((wanted) => samples.find(({ separator }) => separator === wanted)?.rows ?? []);
  const usable = isLinedUpWithTabs(tabs, blanks) ? samples.slice(1) : samples;
  const headed = best(usable.flatMap(({ separator, rows }) => headedShapes(rows, separator, keyColumns)));
  if (headed && (headed.support > 0 || headed.separator !== ' ')) return headed;
  return best(usable.flatMap(({ separator, rows }) => bareShape(rows, separator) ?? [])) ?? headed;
}

/** The cells of a sheet stand in their columns whatever the width of a row. */
export function findSheetShape(sheet: Cells[], keyColumns: KeyColumns): Shape | undefined {
  const sample = sheet.slice(0, SAMPLE_LINES);
  const length = Math.min(SAMPLE_COLUMNS, Math.max(...sample.map(({ cells }) => cells.length), 0));
  const rows = sample.map(({ cells, line }) => ({
    cells: Array.from({ length }, (_, column) => cells[column] ?? ''),
    line,
    isComment: false,
  }));
  return best(headedShapes(rows, '\t', keyColumns)) ?? bareShape(rows, '\t');
}

/** Leading tabs mark empty cells, so the lines come untrimmed. */
function sampleLines(text: string): { content: string; line: number }[] {
  const numbers: number[] = [];
  let comments = 0;
  for (const { text: content, number } of filledLines(text)) {
    comments = content.startsWith('#') ? comments + 1 : 0;
    if (comments > SAMPLE_COMMENTS) numbers.splice(-SAMPLE_COMMENTS, 1);
    if (numbers.push(number) === SAMPLE_LINES) break;
  }
  const lines = text.split('\n', numbers.at(-1) ?? 0);
  return numbers.map((line) => ({ content: lines[line - 1].slice(0, SAMPLE_LINE_LENGTH), line }));
}

/** Whether runs of tabs pad the cells, instead of each tab ending one. */
function isLinedUpWithTabs(byTab: SampleRow[], byBlank: SampleRow[]): boolean {
  const widths = (rows: SampleRow[]): number =>
    new Set(rows.filter((row) => !row.isComment).map(({ cells }) => cells.length)).size;
  return widths(byTab) > 1 && widths(byBlank) === 1;
}

function best(candidates: Candidate[]): Candidate | undefined {
  return candidates.toSorted((one, other) => other.support - one.support)[0];
}

/** Rows that name the key columns. A title or a comment may do so too, but the rows below will not bear it out. */
function headedShapes(rows: SampleRow[], separator: Separator, keyColumns: KeyColumns): Candidate[] {
  const candidates: Candidate[] = [];
  for (const [index, { cells, line, isComment }] of rows.entries()) {
    const keys = cells.length > SAMPLE_COLUMNS || cells.every(isNumeric) ? undefined : keyColumns(cells);
    // In "src, dst, rssi" the blanks only follow the separator.
    const isPadded = separator === ' ' && cells.length > 1 && cells.slice(0, -1).every((cell) => cell.endsWith(','));
    if (!keys || isPadded) continue;
    const below = rows.slice(index + 1).filter((row) => !row.isComment);
    const fitting = below.filter((row) => row.cells.length === cells.length);
    if (isComment && (fitting.length === 0 || below[0] !== fitting[0])) continue;
    const placed = below.filter((row) => keys.every((column) => holdsValue(row.cells[column], keys.length)));
    if (keys.length === 1 && placed.length === 0) continue;
    // A blank inside a cell, as in a date with its time, moves the cells after it under other headings.
    const shifted = separator === ' ' ? placed.filter((row) => row.cells.length !== cells.length).length : 0;
    let support =
      placed.length -
      SHIFTED_DOUBT * shifted +
      (placed.length > 0 && below[0] === fitting[0] ? 0.5 : 0) -
      (isComment ? 0.25 : 0);
    // Split at the wrong separator, "lat,lon" is the name of one column of pairs.
    if (keys.length === 1) support = (support + 1) / (2 * SAMPLE_LINES);
    candidates.push({ separator, header: cells, firstLine: line + 1, width: cells.length, support });
  }
  // Between equals, the line nearer to the rows is the header.
  return candidates.reverse();
}

/** A number, an angle, or both coordinates where one column is all there is. */
function holdsValue(cell: string | undefined, keyCount: number): boolean {
  if (keyCount === 1) return partsOf(cell ?? '') !== undefined;
  return isNumeric(cell) || /^-?[\d.,]+\s?[°º]/.test(cell ?? '');
}

/** Rows with two numbers or more. A full row of words above them is a header whose names mean nothing here. */
function bareShape(sample: SampleRow[], separator: Separator): Candidate | undefined {
  const rows = sample.filter((row) => !row.isComment);
  const numbersIn = ({ cells }: Cells): number => cells.filter(isNumeric).length;
  const widths = rows.filter((row) => numbersIn(row) >= 2).map(({ cells }) => cells.length);
  if (widths.length === 0) return undefined;
  const width = widths.toSorted((one, other) => one - other)[Math.floor((widths.length - 1) / 2)];
  const isData = (row: Cells): boolean =>
    numbersIn(row) >= (row.cells.length === width ? 1 : Math.max(2, row.cells.length - 1));
  const first = rows.findIndex(isData);
  const above = rows[first - 1]?.cells;
  const isHeader = above?.length === width && above.slice(1).every((cell) => cell !== '');
  // In prose, a few lines hold two numbers by chance.
  if (2 * widths.length < rows.length - first) return undefined;
  return {
    separator,
    header: isHeader ? above : undefined,
    firstLine: rows[first].line,
    width,
    support: widths.length,
  };
}
