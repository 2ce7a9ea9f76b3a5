/** A log of single packets has no row for a lost one, but its number is missing. */

import { MAX_TABLE_ROWS } from '../input/limits.js';
import { counted } from '../output/counts.js';
import { isNoValue } from '../reading/numbers.js';
import { warn } from '../reading/source.js';
import type { Table } from '../tables/table.js';
import type { LinkColumns, LinkSource } from './columns.js';
import { type Entry, groupedBy, linkKeyOf } from './entries.js';
import { linkSetting } from './option-names.js';

const NUMBERED = /^(?:seq\W{0,2}|#)?(\d+)(?:[.,]0+)?$/i;
/** A longer step is a new start, and a shorter one back is a packet that came late. */
const MAX_GAP = 1000;
const MAX_LATE = 8;
const COUNTER_SIZES = [2 ** 8, 2 ** 12, 2 ** 16, 2 ** 32];

/** An entry, not heard, for each missing number. `entries` are in the order of the table's rows. */
export function lostEntriesOf(source: LinkSource, { rows }: Table, columns: LinkColumns, entries: Entry[]): Entry[] {
  const isNumbered = (column: number): boolean =>
    rows.every((row) => NUMBERED.test(row.cell(column)) || isNoValue(row.cell(column)));
  const column = columns.take('sequence', isNumbered) ?? rangeTestColumnOf(source, columns, rows);
  if (column === undefined) return [];
  const numberOf = ({ cells }: Entry): number => Number(NUMBERED.exec(cells.cell(column))?.[1]);
  const numbered = entries.filter((entry) => numberOf(entry) >= 0);
  const giveUp = (cause: string): Entry[] => {
    const cure = `Give counts of frames sent and received, or accept with ${linkSetting('sequenceColumn', 'none')}.`;
    warn(source, `did not count losses from ${columns.shown(column)}, since ${cause}. ${cure}`);
    return [];
  };
  if (!columns.isNamed('sequence') && sharesCounter(numbered, numberOf))
    return giveUp('its numbers also count frames to others');
  const lost: Entry[] = [];
  let [steps, jumps] = [0, 0];
  for (const link of groupedBy(numbered, linkKeyOf)) {
    const ordered = inSendingOrder(link, numberOf);
    const highest = ordered.reduce((most, entry) => Math.max(most, numberOf(entry)), 0);
    const size = COUNTER_SIZES.find((limit) => highest < limit) ?? Number.POSITIVE_INFINITY;
    for (let at = 1; at < ordered.length; at++, steps++) {
      const [before, after] = [ordered[at - 1], ordered[at]];
      const rise = numberOf(after) - numberOf(before);
      const step = rise < 0 && rise + size <= Math.min(MAX_GAP, size / 8) ? rise + size : rise;
      if (step < 0 || step > MAX_GAP) jumps++;
      else for (let missing = 1; missing < step; missing++) lost.push(between(before, after, missing / step));
      if (lost.length > MAX_TABLE_ROWS) return giveUp(`more than ${MAX_TABLE_ROWS} numbers are missing`);
    }
  }
  if (2 * jumps > steps) return giveUp('its numbers do not count up');
  const reading = `took ${counted(lost.length, 'number')} missing from ${columns.shown(column)} for lost frames`;
  if (lost.length > 0) columns.explain('sequence', column, `${reading}, which is wrong if it also counts other frames`);
  return lost;
}

/** Meshtastic's range test sends "seq 1", "seq 2" as its text. */
function rangeTestColumnOf({ options }: LinkSource, columns: LinkColumns, rows: Table['rows']): number | undefined {
  const column = options.sequenceColumn === 'none' ? undefined : columns.takeCalled(/^(?:payload|text|message)$/);
  return column !== undefined && rows.some((row) => /^seq \d+$/.test(row.cell(column))) ? column : undefined;
}

/** Whether a sender deals its numbers out in turn to receivers or channels, so that no two have the same one. */
function sharesCounter(entries: Entry[], numberOf: (entry: Entry) => number): boolean {
  const dealsOut = (sent: Entry[], partOf: (entry: Entry) => string): boolean => {
    const parts = sent.toSorted((a, b) => numberOf(a) - numberOf(b)).map(partOf);
    const turns = parts.filter((part, at) => part !== parts[at - 1]).length;
    const isEachOwn = groupedBy(sent, (entry) => `${numberOf(entry)}`).every(
      (same) => new Set(same.map(partOf)).size === 1,
    );
    return isEachOwn && turns > new Set(parts).size;
  };
  return groupedBy(entries, ({ from }) => from).some(
    (sent) => dealsOut(sent, ({ to }) => to) || dealsOut(sent, ({ channel }) => channel),
  );
}

/** By time, and by number between one start of the counter and the next. */
function inSendingOrder(link: Entry[], numberOf: (entry: Entry) => number): Entry[] {
  const byNumber = (a: Entry, b: Entry): number => numberOf(a) - numberOf(b);
  const timed = link.some(({ row }) => Number.isNaN(row.seconds))
    ? link
    : link.toSorted((a, b) => a.row.seconds - b.row.seconds);
  const runs: Entry[][] = [];
  const seen = new Set<number>();
  for (const [at, entry] of timed.entries()) {
    const drop = at === 0 ? Number.POSITIVE_INFINITY : byNumber(timed[at - 1], entry);
    if (drop > MAX_LATE) runs.push([]);
    runs[runs.length - 1].push(entry);
    seen.add(numberOf(entry));
  }
  const isShuffled = runs.length > 2 + link.length / 10 && seen.size === link.length;
  return isShuffled ? link.toSorted(byNumber) : runs.flatMap((run) => run.sort(byNumber));
}

function between(before: Entry, after: Entry, share: number): Entry {
  const seconds = before.row.seconds + share * (after.row.seconds - before.row.seconds);
  return { ...before, isVoid: false, row: { seconds, levelDb: Number.NaN, deliveryRatio: Number.NaN } };
}
