import { type DataDocument, isRecord } from '../../input/data-document.js';
import { excerpt } from '../../input/lines.js';
import { checkNodeCount, errorAt, type Reading, type Source } from '../reading.js';
import { readHeading } from '../tables/headings.js';
import { readRows } from '../tables/read-rows.js';
import type { Row, Table } from '../tables/table.js';

/** Where a document keeps its nodes: a list, or a map from id to node. */
export interface NodeList {
  path: string[];
  entries: [key: string | number, node: unknown][];
}

const LIST_KEYS = /^(?:nodes|items|motes|sites|positions|points|devices|sensors|stations)$/i;
const POSITION_KEYS = /^(?:pos|position|coords?|coordinates|loc|location|xy|xyz|point)$/i;
const MAX_COLUMNS = 1000;
const MAX_FLATTENED_DEPTH = 3;

export function findNodeList(value: unknown, path: string[] = []): NodeList | undefined {
  if (Array.isArray(value)) return { path, entries: [...value.entries()] };
  if (!isRecord(value)) return undefined;
  const entries = Object.entries(value);
  if (isColumnwise(entries)) return { path, entries: transposed(entries) };
  const lists = entries.filter(([, item]) => Array.isArray(item) && isObject(item[0]));
  const named = entries.filter(([key, item]) => LIST_KEYS.test(key) && isObject(item));
  const inner = named.find(([key]) => key === 'nodes') ?? named[0] ?? (lists.length === 1 ? lists[0] : undefined);
  if (inner) return findNodeList(inner[1], [...path, inner[0]]);
  return entries.some(([, item]) => isObject(item)) ? { path, entries } : undefined;
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** { x: [1, 2], y: [3, 4] }, as data frames save themselves. Nodes that happen to be named x and y hold an x. */
function isColumnwise(entries: [string, unknown][]): boolean {
  if (entries.length > MAX_COLUMNS) return false;
  const isColumn = (value: unknown): boolean => isObject(value) && !('x' in value) && !('lat' in value);
  const axes = entries.filter(([, value]) => isColumn(value)).map(([key]) => readHeading(key).axis);
  return (axes.includes('x') && axes.includes('y')) || (axes.includes('lat') && axes.includes('lon'));
}

function transposed(columns: [string, unknown][]): NodeList['entries'] {
  const nodes = new Map<string, [string, unknown][]>();
  for (const [name, column] of columns) {
    for (const [key, value] of isObject(column) ? Object.entries(column) : []) {
      const fields = nodes.get(key) ?? [];
      fields.push([name, value]);
      nodes.set(key, fields);
    }
  }
  return [...nodes].map(([key, fields]) => [key, Object.fromEntries(fields)]);
}

/** Nodes in JSON or YAML. Their keys are read as a table's header is, so both take the same names and options. */
export function readNodeList(source: Source, document: DataDocument): Reading {
  const list = findNodeList(document.value);
  if (!list) {
    const keys = isRecord(document.value) ? Object.keys(document.value).slice(0, 8).map(excerpt) : [];
    const among = keys.length > 0 ? ` under ${keys.join(', ')}` : '';
    throw errorAt(source, undefined, `no positions in this file: it has no list of nodes${among}`);
  }
  checkNodeCount(source, list.entries.length);
  const table = toTable(source, document, list);
  const isGraph = isRecord(document.value) && ('links' in document.value || 'edges' in document.value);
  const { xColumn, latColumn } = source.options;
  if (isGraph && table.hasHeader && !(xColumn ?? latColumn) && !table.headings.some(({ axis }) => axis)) {
    const cause = `it is a graph of links, and none of its ${table.rows.length} nodes has a location`;
    throw errorAt(source, undefined, `no positions in this file: ${cause}`);
  }
  return readRows(source, table);
}

function toTable(source: Source, document: DataDocument, { path, entries }: NodeList): Table {
  const isBare = entries.every(([key, node]) => typeof key === 'number' && (Array.isArray(node) || node === null));
  const columns = new Map<string, number>();
  const rows = entries.map(([key, node]): Row => {
    const line = (): number | undefined => document.lineOf([...path, key]);
    if (
      node !== null &&
      (typeof node !== 'object' || (Array.isArray(node) && !isBare && (typeof key === 'number' || node.length > 3)))
    ) {
      throw errorAt(source, line(), `a node must be like { x: 1, y: 2 }, not ${excerpt(JSON.stringify(node) ?? '')}`);
    }
    const cells = new Map<number, string>();
    const put = (name: string, value: unknown): void => {
      const column = columns.get(name) ?? columns.size;
      if (column === MAX_COLUMNS) throw errorAt(source, line(), `more than ${MAX_COLUMNS} different keys, the limit`);
      columns.set(name, column);
      cells.set(column, cellOf(value));
    };
    if (typeof key === 'string') put('id', key);
    if (!Array.isArray(node)) flatten(node, '', 0, put);
    else if (isBare) for (const [index, value] of node.entries()) put(String(index), value);
    else flatten({ pos: node }, '', 0, put);
    return { cell: (column) => cells.get(column) ?? '', line };
  });
  const headings = [...columns.keys()].map((name) => readHeading(isBare ? '' : name));
  return { headings, hasHeader: !isBare, rows };
}

/** { location: { lat: 1 }, pos: [2, 3] } has the columns location.lat, pos.x and pos.y. */
function flatten(fields: unknown, prefix: string, depth: number, put: (name: string, value: unknown) => void): void {
  for (const [key, value] of Object.entries(fields ?? {})) {
    if (isRecord(value) && depth < MAX_FLATTENED_DEPTH && !/^[xyz]$/i.test(key)) {
      flatten(value, `${prefix}${key}.`, depth + 1, put);
    } else if (Array.isArray(value) && POSITION_KEYS.test(key)) {
      for (const [axis, part] of value.slice(0, 3).entries()) put(`${prefix}${key}.${'xyz'[axis]}`, part);
    } else put(`${prefix}${key}`, value);
  }
}

function cellOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value).trim();
}
