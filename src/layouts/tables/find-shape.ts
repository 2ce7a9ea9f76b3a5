import { filledLines } from '../../input/lines.js';
import { isNumeric } from '../numbers.js';
import type { LayoutOptions } from '../options.js';
import { columnsCalled, readHeading } from './headings.js';
import { type Cells, SEPARATORS, type Separator, splitLine } from './split-cells.js';

/** How a text is laid out as a table. */
export interface Shape {
  separator: Separator;
  header?: string[];
  /** Where the rows start, below any title and the header. */
  firstLine: number;
  width: number;
}

interface SampleRow extends Cells {
  isComment: boolean;
}

/** A shape, and how many of the sampled rows bear it out. */
type Candidate = Shape & { support: number };

const SAMPLE_LINES = 100;
/** Of a run of comments, only the last few can hold the header. */
const SAMPLE_COMMENTS = 10;
const SAMPLE_LINE_LENGTH = 20_000;

export function findShape(text: string, options: LayoutOptions): Shape | undefined {
  const lines = sampleLines(text);
  const samples = SEPARATORS.map((separator) => {
    const rows = lines.map(({ content, line }) => {
      const isComment = /^\s*#/.test(content);
      const bare = isComment ? content.replace(/^\s*#+ */, '') : content;
      return { cells: splitLine(bare, separator), line, isComment };
    });
    return { separator, rows: rows.filter(({ cells }) => cells.some((cell) => cell !== '')) };
  });
  const [tabs, , , blanks] = samples;
  const usable = isLinedUpWithTabs(tabs.rows, blanks.rows) ? samples.slice(1) : samples;
  const headed = best(usable.flatMap(({ separator, rows }) => headedShapes(rows, separator, options)));
  if (headed && (headed.support > 0 || headed.separator !== ' ')) return headed;
  return best(usable.flatMap(({ separator, rows }) => bareShape(rows, separator) ?? [])) ?? headed;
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

/** Rows that name a position. A title or a comment may do so too, but the rows below will not bear it out. */
function headedShapes(rows: SampleRow[], separator: Separator, options: LayoutOptions): Candidate[] {
  const candidates: Candidate[] = [];
  for (const [index, { cells, line, isComment }] of rows.entries()) {
    const position = positionColumns(cells, options);
    if (!position) continue;
    const below = rows.slice(index + 1).filter((row) => !row.isComment);
    const fitting = below.filter((row) => row.cells.length === cells.length);
    if (isComment && (fitting.length === 0 || below[0] !== fitting[0])) continue;
    const placed = below.filter((row) => position.every((column) => isNumeric(row.cells[column])));
    const support = placed.length + (placed.length > 0 && below[0] === fitting[0] ? 0.5 : 0) - (isComment ? 0.25 : 0);
    candidates.push({ separator, header: cells, firstLine: line + 1, width: cells.length, support });
  }
  // Between equals, the line nearer to the rows is the header.
  return candidates.reverse();
}

function positionColumns(cells: string[], options: LayoutOptions): number[] | undefined {
  if (cells.length < 2 || cells.every(isNumeric)) return undefined;
  const headings = cells.map(readHeading);
  const columnOf = (axis: 'x' | 'y' | 'lat' | 'lon'): number => {
    const wanted = options[`${axis}Column`];
    const named = typeof wanted === 'string' && !isNumeric(wanted) ? columnsCalled(headings, wanted)[0] : undefined;
    return named ?? headings.findIndex((heading) => heading.axis === axis);
  };
  return [(['x', 'y'] as const).map(columnOf), (['lon', 'lat'] as const).map(columnOf)].find(
    (pair) => !pair.includes(-1),
  );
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
