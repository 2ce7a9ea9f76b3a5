/** What a table says of losses, row by row: a ratio, counts of frames, or a mark on each single frame. */

import { isNoValue } from '../reading/numbers.js';
import { errorAt } from '../reading/source.js';
import type { Table } from '../tables/table.js';
import type { LinkColumns, LinkSource } from './columns.js';
import { linkSetting } from './option-names.js';
import type { LinkValues } from './values.js';

export interface Deliveries {
  /** From 0 to 1, and NaN where none is given. */
  ratios?: Float64Array;
  ratioColumn?: number;
  /** The frames behind each ratio. */
  frameCounts?: Float64Array;
  /** Whether a row is a single frame that did not arrive whole. */
  isLost?: boolean[];
}

const YES = /^(?:true|yes|y|1|wahr)$/i;
const NO = /^(?:false|no|n|0|falsch)$/i;
const GOOD = /^(?:crc[ _-]?)?(?:ok|good|pass|passed|valid|success|received)$/i;
const BAD = /^(?:crc[ _-]?)?(?:bad|fail|failed|err|error|invalid|nok|ko|mismatch|lost|timeout|-1)$|^bad[ _-]?crc$/i;

export function deliveriesOf(source: LinkSource, table: Table, columns: LinkColumns, values: LinkValues): Deliveries {
  const { rows, headings } = table;
  const holdsMarks = (column: number): boolean =>
    rows.every(
      (row) => isNoValue(row.cell(column)) || [YES, NO, GOOD, BAD].some((mark) => mark.test(row.cell(column))),
    );
  const lostBy = (column: number, marksFailure: boolean): boolean[] =>
    rows.map((row) => BAD.test(row.cell(column)) || (marksFailure ? YES : NO).test(row.cell(column)));
  const areCountsNamed = columns.isNamed('received') || columns.isNamed('lost');
  const ratioColumn = columns.take('ratio', () => !areCountsNamed);
  if (ratioColumn !== undefined) {
    if (!columns.level && headings[ratioColumn].text.toLowerCase() === 'loss' && !columns.isNamed('ratio')) {
      const cure = `Say which with ${linkSetting('lossColumn', 'loss')} or ${linkSetting('ratioColumn', 'loss')}.`;
      throw errorAt(source, undefined, `${columns.shown(ratioColumn)} may hold decibels or a share of frames. ${cure}`);
    }
    // The counts say the same again.
    for (const role of ['sent', 'received', 'lost', 'sequence'] as const) columns.markRole(role);
    return { ratios: values.deliveryRatios(ratioColumn), ratioColumn };
  }
  const isCount = (column: number): boolean =>
    rows.every((row) => /^[\d.,'’\s]{1,11}$/.test(row.cell(column)) || isNoValue(row.cell(column)));
  const counts = (['sent', 'received', 'lost'] as const).map((role) => columns.peek(role, isCount));
  if (source.options.ratioColumn === 'none') for (const column of counts) columns.markUsed(column);
  else if (counts.filter((column) => column !== undefined).length >= 2) {
    for (const column of counts) columns.markUsed(column);
    return fromCounts(
      source,
      table,
      counts.map((column) => (column === undefined ? undefined : values.counts(column))),
    );
  }
  for (const role of ['crc', 'received', 'lost'] as const) {
    // A bare status of 0 is success to some, and failure to others.
    const isClear = (column: number): boolean =>
      !/^(?:rx)?status$/.test(headings[column].name) || rows.every((row) => !/\d/.test(row.cell(column)));
    const column = columns.take(role, (at) => holdsMarks(at) && isClear(at));
    if (column === undefined) continue;
    if (!holdsMarks(column))
      throw errorAt(
        source,
        undefined,
        `${columns.shown(column)} must hold marks such as OK and BAD, or be one of two counts`,
      );
    return { isLost: lostBy(column, role === 'lost' || /err|fail|bad/.test(headings[column].name)) };
  }
  return {};
}

/** Any two of the three counts give the ratio. */
function fromCounts(
  source: LinkSource,
  { rows }: Table,
  [sent, received, lost]: (Float64Array | undefined)[],
): Deliveries {
  const frameCounts = sent ?? (received as Float64Array).map((count, row) => count + (lost as Float64Array)[row]);
  const ratios = frameCounts.map((frames, row) => {
    const arrived = received ? received[row] : frames - (lost as Float64Array)[row];
    if (!(arrived > frames || arrived < 0)) return arrived / frames;
    const cause = `${arrived} frames of ${frames} cannot have arrived`;
    throw errorAt(source, rows[row].line(), `${cause}. Leave repeated frames out of the count.`);
  });
  return { ratios, frameCounts };
}
