import { Place } from '../input/place.js';
import { validate } from '../input/validate.js';
import { counted } from '../output/counts.js';
import { errorAt, openSource, type Source, warn, warnOfCodePage } from '../reading/source.js';
import { Span } from '../reading/span.js';
import type { Table } from '../tables/table.js';
import { LinkColumns, type LinkSource } from './columns.js';
import { checkDuration, checkLastRow } from './cut-off.js';
import { deliveriesOf } from './deliveries.js';
import { distancesOf } from './distances.js';
import { type Entry, entriesOf, groupedBy, linkKeyOf, secondsOf } from './entries.js';
import { idsIn, isBroadcastId, sortedNames, unknownNodeError, withoutFraction } from './node-names.js';
import { openLinks } from './open-links.js';
import { linkSetting } from './option-names.js';
import { type LinkOptions, linkOptionsSchema } from './options.js';
import { radioRowsOf } from './radio-rows.js';
import { lostEntriesOf } from './sequence-gaps.js';
import { isHeard, type Survey, type SurveyedLink } from './survey.js';
import { LinkValues } from './values.js';

/** A link as the file names it, with its first row. */
interface NamedLink extends Pick<SurveyedLink, 'channel' | 'rows'> {
  ends: [source: string, destination: string];
  cells: Entry['cells'];
}

/** Distances that differ by this factor on one link are those of a node that moved. */
const MOVED_RATIO = 1.5;

/** Reads a k7 file, or a table or list of links. With `layoutIds`, the ends of each link are places in that list. */
export function readLinks(file: string, given: LinkOptions = {}, layoutIds?: readonly string[]): Survey {
  return readSurvey(file, given, layoutIds, false);
}

/** With `takesRangeTest`, rows that have their own distances need neither ends nor a layout. */
export function readSurvey(
  file: string,
  given: LinkOptions,
  layoutIds: readonly string[] | undefined,
  takesRangeTest: boolean,
): Survey {
  const source = openSource(file, 'channel.links', validate(linkOptionsSchema, given, new Place(() => 'link options')));
  const { options } = source;
  const { table: whole, k7, isDirected } = openLinks(source);
  const columns = new LinkColumns(source, whole);
  if ('shape' in whole) checkLastRow(source, whole, columns, columns.peek('ratio'));
  const table = { ...whole, rows: radioRowsOf(source, whole, columns, layoutIds) };
  if (table.rows.length === 0) throw errorAt(source, undefined, `no row is a radio link. ${source.warnings.join(' ')}`);
  const values = new LinkValues(source, table, options);
  const metres = takesRangeTest ? distancesOf(source, table, columns, values) : undefined;
  if (!metres) requireEnds(columns, takesRangeTest);
  const times = secondsOf(source, table, columns);
  const deliveries = deliveriesOf(source, table, columns, values);
  const read = entriesOf(source, table, columns, values, { ...deliveries, seconds: times?.seconds, metres });
  const isRangeTest = metres !== undefined && !standInLayout(read, layoutIds, options);
  const lost = deliveries.ratios ? [] : lostEntriesOf(source, table, columns, read);
  if (times) settleUnsetClocks(source, read, times.isUnset, isRangeTest);
  const entries = [...read.filter(({ isVoid }) => !isVoid), ...lost.filter(({ row }) => row.seconds >= 0)];
  const named = linksIn(source, entries, columns, k7 !== undefined);
  const namedIds = [...named.flatMap(({ ends }) => ends), ...idsOfSkippedRows(whole, table, columns)];
  const ids = layoutIds && !isRangeTest ? [...layoutIds] : idsIn(source, new Set(namedIds), k7?.nodeCount);
  const kind = columns.level?.kind;
  const areGains = kind === 'loss' || kind === 'gain';
  const all = addressed(source, areGains && !isDirected && !isRangeTest ? bothWays(named) : named, ids, options);
  if (k7?.durationSeconds && times) checkDuration(source, { links: all }, k7.durationSeconds);
  const links = options.channel === undefined ? all : onChannel(source, all, String(options.channel));
  if (!links.some(({ rows }) => rows.some(isHeard))) throw errorAt(source, undefined, 'no link in this file was heard');
  const spreadingFactors = spreadingFactorsIn(table, columns);
  warnOfRunningTotals(source, links);
  columns.warnOfUnused();
  warnOfCodePage(source, namedIds);
  return {
    format: k7 ? 'k7' : 'table',
    ids,
    level: kind === 'rssi' || areGains ? 'rssi' : 'snr',
    ...((areGains || !kind) && { levelsAre: areGains ? 'gains' : 'assumed' }),
    ...(spreadingFactors.length > 0 && { spreadingFactors }),
    ...(isRangeTest && { isRangeTest }),
    channels: channelsOf(links),
    links,
    hasTimes: times !== undefined,
    hasRatios: links.some(({ rows }) => rows.some(({ deliveryRatio }) => deliveryRatio >= 0)),
    frameBytes: options.frameBytes ?? k7?.frameBytes,
    warnings: source.warnings,
  };
}

function requireEnds(columns: LinkColumns, takesRangeTest: boolean): void {
  const advice = takesRangeTest
    ? ' A range test needs a distance, or both positions, in each row.'
    : ' A range test cannot be replayed: fit it with wanet calibrate.';
  for (const end of ['source', 'destination'] as const)
    if (columns[end] === undefined) throw columns.missing(end, undefined, advice);
}

/** Whether the layout has the rows' ends, and they never moved. */
function standInLayout(entries: Entry[], layoutIds: readonly string[] | undefined, options: LinkOptions): boolean {
  if (!layoutIds || options.distanceColumn !== undefined) return false;
  const known = new Set(layoutIds);
  return groupedBy(entries, linkKeyOf).every((link) => {
    const { least, most } = Span.over(link, ({ row }) => row.metres);
    const isKnown = options.unknownNodes === 'skip' || (known.has(link[0].from) && known.has(link[0].to));
    return isKnown && !(most > MOVED_RATIO * least);
  });
}

/** A row from before its node's clock was set has no place in a replay. A range test needs only its distance. */
function settleUnsetClocks(source: Source, entries: Entry[], isUnset: boolean[], isRangeTest: boolean): void {
  if (isRangeTest) {
    for (const [at, { row }] of entries.entries())
      if (Number.isNaN(row.seconds)) row.seconds = entries[at - 1]?.row.seconds ?? 0;
    return;
  }
  const unset = entries.filter((_, at) => isUnset[at]);
  for (const entry of unset) entry.isVoid = true;
  if (unset.length === 0) return;
  const rowCount = `${counted(unset.length, 'row')} from a clock that was not set, the first on line ${unset[0].cells.line()}`;
  warn(source, `skipped ${rowCount}. Remove such rows, or ignore all times with ${linkSetting('timeColumn', 'none')}.`);
}

/** In a k7 file, a row without an end is a mean over all nodes. */
function linksIn(source: Source, entries: Entry[], { level }: LinkColumns, isK7: boolean): NamedLink[] {
  const skipped: Entry[] = [];
  const kept = entries.filter((entry) => {
    const { from, to, row, cells } = entry;
    const refusal = (cause: string): Error => errorAt(source, cells.line(), cause);
    const lacksEnd = from === '' || to === '';
    if (lacksEnd && isHeard(row) && !isK7) throw refusal(`this row has no ${from === '' ? 'source' : 'destination'}`);
    if (lacksEnd || from === to) {
      if (isHeard(row)) skipped.push(entry);
      return false;
    }
    if (Number.isNaN(row.seconds)) throw refusal('this row has no time');
    if (row.deliveryRatio > 0 && !isHeard(row))
      throw refusal(`frames were delivered, but the row has no ${level?.kind.toUpperCase()}`);
    return true;
  });
  if (skipped.length > 0) {
    const rowCount = `${counted(skipped.length, 'row')} without two different ends`;
    warn(source, `skipped ${rowCount}, the first on line ${skipped[0].cells.line()}. Remove such rows to accept.`);
  }
  return groupedBy(kept, linkKeyOf).map((link) => {
    const [{ from, to, channel, cells }] = link;
    return { ends: [from, to], channel, rows: link.map(({ row }) => row), cells };
  });
}

/** A node that was heard only through others is still a node. */
function idsOfSkippedRows(whole: Table, kept: Table, { source, destination }: LinkColumns): string[] {
  if (kept.rows.length === whole.rows.length || source === undefined || destination === undefined) return [];
  const ids = whole.rows.flatMap((row) => [row.cell(source), row.cell(destination)]);
  return ids.filter((id) => id !== '' && !isBroadcastId(id)).map(withoutFraction);
}

/** A path loses the same both ways, so a table of losses may list each pair once. */
function bothWays(links: NamedLink[]): NamedLink[] {
  const listed = new Set(links.map(({ ends }) => ends.join('\0')));
  const back = links.map((link): NamedLink => ({ ...link, ends: [link.ends[1], link.ends[0]] }));
  return back.some(({ ends }) => listed.has(ends.join('\0'))) ? links : [...links, ...back];
}

/** From cells such as 11, SF11 or SF11BW125. */
function spreadingFactorsIn({ rows }: Table, columns: LinkColumns): number[] {
  const column = columns.take('spreadingFactor');
  if (column === undefined) return [];
  const factors = new Set(rows.map((row) => Number(/^(?:SF ?)?(\d\d?)(?!\d)/i.exec(row.cell(column))?.[1])));
  return [...factors].filter((factor) => factor > 0).sort((a, b) => a - b);
}

function warnOfRunningTotals(source: LinkSource, links: SurveyedLink[]): void {
  const repeated = links.filter(({ rows }) => rows.length > 2);
  const rises = ({ rows }: SurveyedLink): boolean =>
    rows.slice(1).every(({ frameCount = 0 }, before) => frameCount > (rows[before].frameCount ?? 0));
  if (repeated.length > 0 && repeated.every(rises))
    warn(
      source,
      'its counts only ever rise, as running totals do, but each row was read on its own. Give the counts since the row before.',
    );
}

function addressed(source: Source, named: NamedLink[], ids: string[], { unknownNodes }: LinkOptions): SurveyedLink[] {
  const addresses = new Map(ids.map((id, address) => [id, address]));
  const links = named.flatMap(({ ends, channel, rows, cells }) => {
    const [from, to] = ends.map((id) => addresses.get(id) ?? addresses.get(`${id}.0`));
    if (from !== undefined && to !== undefined)
      return { source: from, destination: to, channel, rows: rows.sort((a, b) => a.seconds - b.seconds) };
    if (unknownNodes === 'skip') return [];
    throw unknownNodeError(source, cells.line(), ends[from === undefined ? 0 : 1], ids);
  });
  if (named.length > 0 && links.length === 0) throw errorAt(source, undefined, 'no link joins two nodes of the layout');
  return links.sort((a, b) => a.source - b.source || a.destination - b.destination || (a.channel < b.channel ? -1 : 1));
}

function channelsOf(links: SurveyedLink[]): string[] {
  return sortedNames(new Set(links.map(({ channel }) => channel).filter((channel) => channel !== '')));
}

/** A row that names no channel holds for every channel. */
function onChannel(source: Source, links: SurveyedLink[], wanted: string): SurveyedLink[] {
  const channels = channelsOf(links);
  const chosen = channels.find((channel) => channel === wanted || Number(channel.replace(',', '.')) === Number(wanted));
  if (channels.length > 0 && chosen === undefined)
    throw errorAt(source, undefined, `${linkSetting('channel', wanted)} matches no row. ${listChannels(channels)}`);
  return linksOnChannel(links, chosen);
}

export function linksOnChannel(links: SurveyedLink[], chosen: string | undefined): SurveyedLink[] {
  const merged = new Map<string, SurveyedLink>();
  for (const link of links.filter(({ channel }) => channel === chosen || channel === '')) {
    const key = `${link.source} ${link.destination}`;
    const rows = [...(merged.get(key)?.rows ?? []), ...link.rows].sort((a, b) => a.seconds - b.seconds);
    merged.set(key, { ...link, channel: chosen ?? '', rows });
  }
  return [...merged.values()];
}

export function listChannels(channels: readonly string[]): string {
  const shown = channels.slice(0, 20).map((channel) => channel.slice(0, 20));
  return `The file has channel${channels.length > 1 ? 's' : ''} ${shown.join(', ')}${channels.length > 20 ? ', …' : '.'}`;
}
