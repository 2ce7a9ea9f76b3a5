/** Rows that look like nodes and may not be, and the reverse. */

import { filledLines } from '../../input/lines.js';
import { counted } from '../../output/counts.js';
import { isNumeric } from '../../reading/numbers.js';
import { errorAt, warn } from '../../reading/source.js';
import type { Shape } from '../../tables/find-shape.js';
import { splitLine } from '../../tables/split-cells.js';
import type { Row } from '../../tables/table.js';
import { setting } from '../option-names.js';
import type { LayoutSource } from '../reading.js';

const TOTALS = /^(?:(?:grand )?totals?|sum|summe|average|mean):?$/i;

/** A spreadsheet's closing row of totals would otherwise be a node far from the rest. */
export function dropTotals(source: LayoutSource, rows: Row[]): void {
  const last = rows.at(-1);
  if (!last || rows.length < 3 || !TOTALS.test(last.cell(0) || last.cell(1) || last.cell(2))) return;
  rows.pop();
  noteSkipped(source, last.line(), 'a row of totals');
}

/** `#7,10,20` is a comment, unless the node is called #7. */
export function noteHashRows(source: LayoutSource, { separator, firstLine, width }: Shape): void {
  const lines: number[] = [];
  for (const { text, number } of filledLines(source.text)) {
    if (number < firstLine || !/^#\d/.test(text)) continue;
    const cells = splitLine(text, separator);
    if (cells.length === width && cells.filter(isNumeric).length >= 2) lines.push(number);
  }
  if (lines.length === 0) return;
  noteSkipped(source, lines[0], `${counted(lines.length, 'row')} taken for comments (put quotes around an id like #7)`);
}

function noteSkipped(source: LayoutSource, line: number | undefined, what: string): void {
  const { unplaced } = source.options;
  if (unplaced === 'refuse') throw errorAt(source, line, `${what} would be skipped`);
  if (!unplaced) warn(source, `skipped ${what} from line ${line}. Accept with ${setting({ unplaced: 'skip' })}.`);
}
