import { CsvError, parse } from 'csv-parse/sync';
import { filledLines } from '../../input/lines.js';
import { errorAt, type Source } from '../reading.js';

/** In order of precedence. A space stands for any run of blanks. */
export const SEPARATORS = ['\t', ';', '|', ' ', ','] as const;
export type Separator = (typeof SEPARATORS)[number];

export interface Cells {
  cells: string[];
  line: number;
}

const DIALECT = { relax_column_count: true, relax_quotes: true, trim: true, record_delimiter: '\n' } as const;

/** The cells of one line on its own, for finding out how a table is laid out. */
export function splitLine(line: string, separator: Separator): string[] {
  if (separator === ' ') return splitAtBlanks(line);
  try {
    if (line.includes('"')) return trimmed(parse(line, { ...DIALECT, delimiter: separator })[0] ?? []);
  } catch {
    // A quoted cell goes on in the next line, or never ends: splitRows will tell.
  }
  return trimmed(line.split(separator));
}

/** Calls `take` with every row from `firstLine` on that is neither empty nor a comment. */
export function splitRows(source: Source, separator: Separator, firstLine: number, take: (row: Cells) => void): void {
  let start = 0;
  for (let line = 1; line < firstLine; line++) start = source.text.indexOf('\n', start) + 1 || source.text.length;
  const body = source.text.slice(start);
  if (separator === ' ') {
    for (const { text, number } of filledLines(body)) {
      if (!text.startsWith('#')) take({ cells: splitAtBlanks(text), line: firstLine - 1 + number });
    }
    return;
  }
  let lastLine = firstLine - 1;
  const takeRecord = (record: string[], { lines }: { lines: number }): null => {
    lastLine = firstLine - 1 + lines;
    const cells = trimmed(record);
    if (cells.some((cell) => cell !== '')) take({ cells, line: lastLine });
    return null;
  };
  try {
    const comments = { comment: '#', comment_no_infix: true, skip_empty_lines: true };
    parse(body, { ...DIALECT, ...comments, delimiter: separator, on_record: takeRecord });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code === 'CSV_QUOTE_NOT_CLOSED') throw errorAt(source, lastLine + 1, 'a quote opens and never closes');
    throw errorAt(source, firstLine - 1 + Number(error.lines), 'text follows the closing quote of a cell');
  }
}

function trimmed(cells: string[]): string[] {
  return cells.map((cell) => cell.trim());
}

/** Quotes hold a cell together, a unit in brackets stays with its heading, and a lone # starts a comment. */
function splitAtBlanks(line: string): string[] {
  const cells: string[] = [];
  for (const [word, quoted] of line.matchAll(/"([^"]*)"(?!\S)|\S+/g)) {
    if (word === '#' && cells.length > 0) break;
    if (/^[([].*[)\]]$/.test(word) && /^\p{L}[^([]*$/u.test(cells.at(-1) ?? '')) cells[cells.length - 1] += ` ${word}`;
    else cells.push(quoted?.trim() ?? word);
  }
  return cells;
}
