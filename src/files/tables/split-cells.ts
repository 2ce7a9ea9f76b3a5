import { filledLines } from '../input/lines.js';
import { isNumeric } from '../reading/numbers.js';
import { errorAt, type Source, warn } from '../reading/source.js';
import type { Cells } from '../workbook/sheet.js';

/** In order of precedence. A space stands for any run of blanks. */
export const SEPARATORS = ['\t', ';', '|', '│', ' ', ','] as const;
export type Separator = (typeof SEPARATORS)[number];

/** Where a text's rows start, and what they look like. */
export interface Body {
  separator: Separator;
  firstLine: number;
  width: number;
}

/** Whether a quote that opens in one line and closes in a later one holds a cell together. Without a close, `to` is −1. */
type SpanTest = (from: number, to: number) => boolean;

export const MAX_LINE_LENGTH = 100_000;
/** The upright lines of tables that are drawn as boxes. */
const BOX_SIDE = /[│┃║]/;

/** The cells of one line on its own, for finding out how a table is laid out. */
export function splitLine(line: string, separator: Separator): string[] {
  if (separator === ' ') return splitAtBlanks(line);
  if (separator === '│') return trimmed(line.split(BOX_SIDE));
  return line.includes('"') ? quotedRecord(line, 0, separator, () => false).cells : trimmed(line.split(separator));
}

/** Calls `take` with every row of the body that is neither empty nor a comment. */
export function splitRows(source: Source, { separator, firstLine, width }: Body, take: (row: Cells) => void): void {
  const { text } = source;
  if (separator === ' ' || separator === '│') {
    for (const { text: content, number: line } of filledLines(text)) {
      if (line < firstLine || content.startsWith('#') || (separator === '│' && !BOX_SIDE.test(content))) continue;
      take({ cells: splitLine(content, separator), line });
    }
    return;
  }
  let [start, line] = [0, 1];
  let looseQuoteLine: number | undefined;
  const isRowAround = (offset: number): boolean => {
    const cells = text.slice(text.lastIndexOf('\n', offset - 1) + 1, endOfLine(text, offset)).split(separator);
    return cells.length >= width && trimmed(cells).filter(isNumeric).length >= 2;
  };
  // An inch mark closes a quote that was never meant to open, and the rows between them would be one cell.
  const holdsTogether: SpanTest = (from, to) => {
    if (to < 0 && separator !== '\t') throw errorAt(source, line, 'a quote opens and never closes');
    const isLoose = to < 0 || isRowAround(endOfLine(text, from) + 1) || (isRowAround(from) && isRowAround(to));
    if (!isLoose && to - start > MAX_LINE_LENGTH) {
      throw errorAt(source, line, `quotes make this row longer than ${MAX_LINE_LENGTH} characters, which is the limit`);
    }
    if (isLoose) looseQuoteLine ??= line;
    return !isLoose;
  };
  for (; start < text.length; line++) {
    let end = endOfLine(text, start);
    const content = text.slice(start, end);
    if (line >= firstLine && !content.trimStart().startsWith('#')) {
      const record = content.includes('"') ? quotedRecord(text, start, separator, holdsTogether) : undefined;
      const cells = record?.cells ?? trimmed(content.split(separator));
      for (; record && end < record.end; line++) end = endOfLine(text, end + 1);
      if (cells.some((cell) => cell !== '')) take({ cells, line });
    }
    start = end + 1;
  }
  if (looseQuoteLine === undefined) return;
  const reading = `the quote that opens on line ${looseQuoteLine} was kept as text, since it would swallow the rows below`;
  warn(source, `${reading}. Remove it, or close it on its line.`);
}

function endOfLine(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

/** One record of RFC 4180. A quote counts only around a whole cell, and any other is text. */
function quotedRecord(
  text: string,
  start: number,
  separator: Separator,
  holdsTogether: SpanTest,
): { cells: string[]; end: number } {
  const pastBlanks = (offset: number): number => {
    let at = offset;
    while (text[at] !== separator && (text[at] === ' ' || text[at] === '\t' || text[at] === '\u00a0')) at++;
    return at;
  };
  const endsCell = (at: number): boolean => at >= text.length || text[at] === separator || text[at] === '\n';
  const cells: string[] = [];
  let lineEnd = endOfLine(text, start);
  for (let at = start; ; at++) {
    const first = pastBlanks(at);
    const close = text[first] === '"' ? closingQuote(text, first) : undefined;
    const isSpan = close !== undefined && (close < 0 || close > lineEnd);
    if (close !== undefined && (!isSpan || holdsTogether(first, close)) && endsCell(pastBlanks(close + 1))) {
      const inner = text.slice(first + 1, close);
      cells.push((inner.includes('"') ? inner.replaceAll('""', '"') : inner).trim());
      at = pastBlanks(close + 1);
      if (isSpan) lineEnd = endOfLine(text, at);
    } else {
      while (!endsCell(at)) at++;
      cells.push(text.slice(first, at).trim());
    }
    if (at >= lineEnd) return { cells, end: lineEnd };
  }
}

/** Past any doubled quotes, or −1. */
function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

function trimmed(cells: string[]): string[] {
  for (let column = 0; column < cells.length; column++) cells[column] = cells[column].trim();
  return cells;
}

/** Quotes hold a cell together, a unit in brackets stays with its heading, and a lone # starts a comment. */
function splitAtBlanks(line: string): string[] {
  if (!/["#([]/.test(line)) return line.match(/\S+/g) ?? [];
  const cells: string[] = [];
  for (const [word, quoted] of line.matchAll(/"([^"]*)"(?!\S)|\S+/g)) {
    if (word === '#' && cells.length > 0) break;
    if (/^[([].*[)\]]$/.test(word) && /^\p{L}[^([]*$/u.test(cells.at(-1) ?? '')) cells[cells.length - 1] += ` ${word}`;
    else cells.push(quoted?.trim() ?? word);
  }
  return cells;
}
