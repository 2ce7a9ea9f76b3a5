/** Links in JSON: a list of rows, one row a line, or nodes that each list the neighbours that they heard. */

import { isRecord } from '../input/data-document.js';
import { checkSize, countError, MAX_DOCUMENT_BYTES, MAX_TABLE_ROWS } from '../input/limits.js';
import { filledLines, firstLines } from '../input/lines.js';
import { parseJson } from '../input/parse-json.js';
import { errorAt, type Source } from '../reading/source.js';
import { readHeading, timeRankOf } from '../tables/headings.js';
import type { Table } from '../tables/table.js';

type Path = PropertyKey[];
type Fields = Map<string, string>;
type Take = (fields: Fields, path: Path) => void;

const MAX_KEYS = 1000;
const NEIGHBOURS_KEY = /^(?:neighbou?rs?|nbrs|heard)(?:_?(?:list|table))?$/i;
const LINKS_KEY = /^(?:links|edges)$/i;
/** Best first. */
const ID_KEYS = [/^node_?id$/i, /^id$/i, /^(?:node|neighbou?r(?:_?id)?|num|addr|address|mac)$/i, /^name$/i];
/** Numbers keep their text, since a long id would lose its digits. */
const asText = (): boolean => true;

/** Undefined for a file that is not JSON, and for a k7 file. */
export function readJsonLinks(source: Source): Table | undefined {
  const { text, file } = source;
  const [first, second] = firstLines(text, 2);
  if (!first || !/^\s*(?:\[\s*[{\]]|\{\s*["}])/.test(text)) return undefined;
  const isLineWhole = /^\{.*\}$/.test(first.text);
  if (isLineWhole && second && !second.text.startsWith('{')) return undefined;
  checkSize(text, MAX_DOCUMENT_BYTES, file, 'JSON');
  const records: { fields: Fields; line(): number | undefined }[] = [];
  const add = (fields: Fields, line: () => number | undefined): void => {
    if (records.push({ fields, line }) > MAX_TABLE_ROWS) throw countError(file, MAX_TABLE_ROWS, 'rows', 'a table');
  };
  if (isLineWhole && second) {
    for (const { text: line, number } of filledLines(text)) {
      const document = parseJson(line, file, asText);
      if (!document) throw errorAt(source, number, 'this line is not one whole JSON object, as the first is');
      findRows(document.value, [], (fields) => add(fields, () => number));
    }
  } else {
    const document = parseJson(text, file, asText);
    if (!document && !second) return undefined;
    if (!document) throw errorAt(source, undefined, 'starts like JSON, but is not valid JSON. Is it cut off?');
    findRows(document.value, [], (fields, path) => add(fields, () => document.lineOf(path)));
  }
  const neighbours = records.filter(({ fields }) => fields.has('neighbour'));
  // A log of packets has neighbour lists among its other packets.
  const kept = neighbours.length > 0 ? neighbours : records;
  const keys = [...new Set(kept.flatMap(({ fields }) => [...fields.keys()]))];
  if (keys.length > MAX_KEYS) throw countError(file, MAX_KEYS, 'different keys', 'a list of links');
  const rows = kept.map(({ fields, line }) => ({ cell: (column: number) => fields.get(keys[column]) ?? '', line }));
  return { headings: keys.map(readHeading), hasHeader: true, rows, decimalMark: 'point' };
}

/** A row is an innermost record. What holds records is only searched. */
function findRows(value: unknown, path: Path, take: Take): void {
  if (Array.isArray(value)) for (const [index, item] of value.entries()) findRows(item, [...path, index], take);
  if (!isRecord(value)) return;
  const keys = Object.keys(value).filter((key) => typeof value[key] === 'object' && value[key] !== null);
  const neighboursKey = keys.find((key) => NEIGHBOURS_KEY.test(key));
  if (neighboursKey) {
    takeNeighbours(value, neighboursKey, path, take);
    return;
  }
  const fields = fieldsOf(value);
  const isRow = [...fields.keys()].some((key) => /rss|snr|pdr|prr|loss|gain/i.test(key));
  const inner = keys.filter((key) => LINKS_KEY.test(key));
  if (inner.length === 0 && (isRow || (keys.length === 0 && fields.size > 1))) take(fields, path);
  for (const key of inner.length > 0 ? inner : keys) {
    const takeInner: Take = (found, at) => (!isRow || found.has('neighbour')) && take(found, at);
    findRows(value[key], [...path, key], takeInner);
  }
}

/** The owner of the list is the receiver. Either may be known by its key in a map. */
function takeNeighbours(owner: Record<string, unknown>, listKey: string, path: Path, take: Take): void {
  const own = fieldsOf(owner);
  const ownKey = path.at(-1);
  const node = own.get(idKeyOf(own)) ?? (typeof ownKey === 'string' ? ownKey : '');
  const times = [...own].filter(([key]) => timeRankOf(readHeading(key)) > 0);
  const list = owner[listKey] as object;
  for (const [key, entry] of Object.entries(list)) {
    const fields = fieldsOf(isRecord(entry) ? entry : {});
    const idKey = idKeyOf(fields);
    const neighbour = fields.get(idKey) ?? (Array.isArray(list) ? '' : key);
    fields.delete(idKey);
    const place = [...path, listKey, Array.isArray(list) ? Number(key) : key];
    take(new Map([['node', node], ['neighbour', neighbour], ...times, ...fields]), place);
  }
}

function idKeyOf(fields: Fields): string {
  return ID_KEYS.flatMap((pattern) => [...fields.keys()].filter((key) => pattern.test(key)))[0] ?? '';
}

function fieldsOf(record: Record<string, unknown>): Fields {
  const plain = Object.entries(record).filter(([, value]) => value === null || typeof value !== 'object');
  return new Map(plain.map(([key, value]) => [key, String(value ?? '').trim()]));
}
