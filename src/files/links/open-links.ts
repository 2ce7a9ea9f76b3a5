/** From a link file of any shape to a table. */

import { filledLines, firstLines } from '../input/lines.js';
import { errorAt } from '../reading/source.js';
import type { KeyColumns } from '../tables/find-shape.js';
import { readHeading } from '../tables/headings.js';
import { type OpenedTable, openTable } from '../tables/open-table.js';
import type { Row, Table } from '../tables/table.js';
import { keyColumnsFor, type LinkSource } from './columns.js';
import { readJsonLinks } from './json-links.js';
import { type K7Header, readK7Header } from './k7.js';

interface OpenedLinks {
  table: Table | OpenedTable;
  k7?: K7Header;
  /** Whether the format lists each direction, so that a missing one is silence. */
  isDirected?: boolean;
}

const HEADER_LINES = 20;
/** Words with single blanks between them. */
const ALIGNED_CELL = /\S+(?: \S+)*/g;

export function openLinks(source: LinkSource): OpenedLinks {
  const listed = readJsonLinks(source) ?? readTossimGains(source);
  if (listed?.rows.length) return { table: listed, isDirected: true };
  const k7 = listed ? undefined : readK7Header(source);
  const keyColumns = keyColumnsFor(source.options);
  // A header is found by the numbers under it.
  source.text = withTabs(source.text, keyColumns).replace(/([-−]\d[\d.,]{0,20}) ?dBm\b/g, '$1');
  const table = listed ? undefined : openTable(source, keyColumns);
  if (table?.rows.length) return { table, k7 };
  throw errorAt(source, undefined, 'no links in this file. It needs rows under a header such as src,dst,rssi.');
}

/** `gain a b g` is g dBm at b when a sends at 0 dBm. A `noise` line is no link. */
function readTossimGains(source: LinkSource): Table | undefined {
  const [first] = firstLines(source.text, 1);
  if (!/^(?:gain|noise)\s+\d+\s+[-\d]/.test(first?.text ?? '')) return undefined;
  const rows: Row[] = [];
  for (const { text, number } of filledLines(source.text)) {
    const [word, ...cells] = text.split(/\s+/);
    if (word === 'noise' || word.startsWith('#')) continue;
    if (word !== 'gain' || cells.length !== 3)
      throw errorAt(source, number, "a line of TOSSIM's gains must be: gain SENDER RECEIVER DECIBELS");
    rows.push({ cell: (column) => cells[column] ?? '', line: () => number });
  }
  return { headings: ['src', 'dst', 'gain'].map(readHeading), hasHeader: true, rows };
}

/** In a printed table, two blanks or more part the columns, and one parts the words of a cell. */
function withTabs(text: string, keyColumns: KeyColumns): string {
  const cellsOf = (line: string): string[] => line.match(ALIGNED_CELL) ?? [];
  const isHeader = (line: string): boolean => !/[\t,;|│"#]/.test(line) && keyColumns(cellsOf(line)) !== undefined;
  const headerAt = text.split('\n', HEADER_LINES).findIndex((line) => line.length < 1000 && isHeader(line));
  if (headerAt < 0) return text;
  const lines = text.split('\n');
  const headings = [...lines[headerAt].matchAll(ALIGNED_CELL)];
  const widths = lines.slice(headerAt + 1).map((line) => cellsOf(line).length);
  if (!widths.includes(headings.length) || widths.some((width) => width > headings.length)) return text;
  const parted = lines.slice(headerAt).map((line) => {
    const cells = [...line.matchAll(ALIGNED_CELL)];
    if (cells.length === headings.length) return cellsOf(line).join('\t');
    // Only its place tells which cell of a short row is empty.
    const placed = headings.map((heading) => cells.find((cell) => overlap(cell, heading)));
    const isPlain =
      new Set(placed.filter(Boolean)).size === cells.length && placed.filter(Boolean).length === cells.length;
    return isPlain ? placed.map((cell) => cell?.[0] ?? '').join('\t') : undefined;
  });
  return parted.includes(undefined) ? text : [...lines.slice(0, headerAt), ...parted].join('\n');
}

function overlap(one: RegExpExecArray, other: RegExpExecArray): boolean {
  return one.index < other.index + other[0].length && other.index < one.index + one[0].length;
}
