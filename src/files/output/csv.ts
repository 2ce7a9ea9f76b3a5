import { stringify } from 'csv-stringify/sync';

/** What a spreadsheet would take for a formula, behind any apostrophes that the text already has. */
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
const NEGATIVE_NUMBER = /^-\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/** A header and a line a row. A missing or non-finite value is an empty cell, and a list or an object is JSON. */
export function toCsv(columns: string[], rows: Record<string, unknown>[]): string {
  const records = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  // Unquoted, a leading # would start a comment, and outer blanks would be trimmed.
  return stringify(
    records.map((record) => record.map(toCell)),
    { quoted_match: /^[#\s]|[;\t]|\s$/ },
  );
}

/** The text of a cell, without the apostrophe that keeps a spreadsheet from running it. */
export function unguardCell(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

function toCell(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : '';
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  return FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
}
