import { Place } from '../input/place.js';
import { validate } from '../input/validate.js';
import { counted } from '../output/counts.js';
import { isNoValue } from '../reading/numbers.js';
import { errorAt, openSource, type Source, warn, warnOfCodePage } from '../reading/source.js';
import { timeCellsOf } from '../tables/find-columns.js';
import { openTable } from '../tables/open-table.js';
import type { Table } from '../tables/table.js';
import { readTimes } from '../tables/times.js';
import { chooseColumns, keyColumnsFor, type LinkColumns } from './columns.js';
import { checkDuration, checkLastRow } from './cut-off.js';
import { readK7Header } from './k7.js';
import { idsIn, sortedNames, unknownNodeError, withoutFraction } from './node-names.js';
import { linkSetting } from './option-names.js';
import { type LinkOptions, linkOptionsSchema } from './options.js';
import { isHeard, type LinkRow, type Survey, type SurveyedLink } from './survey.js';
import { LinkValues } from './values.js';

/** A link as the file names it, with the line of its first row. */
interface NamedLink extends Pick<SurveyedLink, 'channel' | 'rows'> {
  ends: [source: string, destination: string];
  line: number | undefined;
}

/** Reads a k7 file or a table of links. With `layoutIds`, the ends of each link are places in that list. */
export function readLinks(file: string, given: LinkOptions = {}, layoutIds?: readonly string[]): Survey {
  const source = openSource(file, 'channel.links', validate(linkOptionsSchema, given, new Place(() => 'link options')));
  const { options } = source;
  const k7 = readK7Header(source);
  // A header is found by the numbers under it.
  source.text = source.text.replace(/([-−]\d[\d.,]{0,20}) ?dBm\b/g, '$1');
  const table = openTable(source, keyColumnsFor(options));
  if (!table?.rows.length)
    throw errorAt(source, undefined, 'no links in this file. It needs rows under a header such as src,dst,rssi.');
  const columns = chooseColumns(source, table, options);
  checkLastRow(source, table, columns);
  const times = options.timeColumn === 'none' ? undefined : timeCellsOf(source, table);
  const seconds = times && readTimes(source, times);
  const named = linksIn(source, table, columns, rowsOf(source, table, columns, options, seconds), k7 !== undefined);
  const namedIds = named.flatMap(({ ends }) => ends);
  const ids = layoutIds ? [...layoutIds] : idsIn(source, new Set(namedIds), k7?.nodeCount);
  const all = addressed(source, named, ids, options);
  if (k7?.durationSeconds && seconds) checkDuration(source, { links: all }, k7.durationSeconds);
  const links = options.channel === undefined ? all : onChannel(source, all, String(options.channel));
  if (!links.some(({ rows }) => rows.some(isHeard))) throw errorAt(source, undefined, 'no link in this file was heard');
  warnOfCodePage(source, namedIds);
  return {
    format: k7 ? 'k7' : 'table',
    ids,
    level: columns.kind,
    channels: channelsOf(links),
    links,
    hasTimes: seconds !== undefined,
    hasRatios: links.some(({ rows }) => rows.some(({ deliveryRatio }) => deliveryRatio >= 0)),
    frameBytes: options.frameBytes ?? k7?.frameBytes,
    warnings: source.warnings,
  };
}

function rowsOf(
  source: Source,
  table: Table,
  columns: LinkColumns,
  options: LinkOptions,
  seconds?: Float64Array,
): LinkRow[] {
  const values = new LinkValues(source, table, columns, options);
  const [levelsDb, ratios] = [values.levelsDb(), values.deliveryRatios()];
  return table.rows.map((_, row) => ({
    seconds: seconds?.[row] ?? 0,
    levelDb: levelsDb[row],
    deliveryRatio: ratios?.[row] ?? Number.NaN,
  }));
}

/** In a k7 file, a row without an end is a mean over all nodes. */
function linksIn(source: Source, table: Table, columns: LinkColumns, rows: LinkRow[], isK7: boolean): NamedLink[] {
  const links = new Map<string, NamedLink>();
  const skipped: (number | undefined)[] = [];
  for (const [index, cells] of table.rows.entries()) {
    const row = rows[index];
    const refusal = (cause: string): Error => errorAt(source, cells.line(), cause);
    const [from, to] = [columns.source, columns.destination].map((column) => withoutFraction(cells.cell(column)));
    const lacksEnd = from === '' || to === '';
    if (lacksEnd && isHeard(row) && !isK7) throw refusal(`this row has no ${from === '' ? 'source' : 'destination'}`);
    if (lacksEnd || from === to) {
      if (isHeard(row)) skipped.push(cells.line());
      continue;
    }
    if (Number.isNaN(row.seconds)) throw refusal('this row has no time');
    if (row.deliveryRatio > 0 && !isHeard(row))
      throw refusal(`frames were delivered, but the row has no ${columns.kind.toUpperCase()}`);
    const label = columns.channel === undefined ? '' : withoutFraction(cells.cell(columns.channel));
    const channel = isNoValue(label) ? '' : label;
    const key = `${from}\0${to}\0${channel}`;
    const link = links.get(key);
    if (link) link.rows.push(row);
    else links.set(key, { ends: [from, to], channel, rows: [row], line: cells.line() });
  }
  if (skipped.length > 0) {
    const rowCount = `${counted(skipped.length, 'row')} without two different ends`;
    warn(source, `skipped ${rowCount}, the first on line ${skipped[0]}. Remove such rows to accept.`);
  }
  return [...links.values()];
}

function addressed(source: Source, named: NamedLink[], ids: string[], { unknownNodes }: LinkOptions): SurveyedLink[] {
  const addresses = new Map(ids.map((id, address) => [id, address]));
  const links = named.flatMap(({ ends, channel, rows, line }) => {
    const [from, to] = ends.map((id) => addresses.get(id) ?? addresses.get(`${id}.0`));
    if (from !== undefined && to !== undefined)
      return { source: from, destination: to, channel, rows: rows.sort((a, b) => a.seconds - b.seconds) };
    if (unknownNodes === 'skip') return [];
    throw unknownNodeError(source, line, ends[from === undefined ? 0 : 1], ids);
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
