import { type DataDocument, isRecord } from '../../input/data-document.js';
import { excerpt } from '../../input/lines.js';
import { errorAt } from '../../reading/source.js';
import { readHeading, withLooseAxes } from '../../tables/headings.js';
import { axesOfPair, namesPair } from '../../tables/paired-cells.js';
import type { Row, Table } from '../../tables/table.js';
import { MAX_RECORDS } from '../layout.js';
import { checkRecordCount, type LayoutSource, type Reading } from '../reading.js';
import { readRows } from '../rows/read-rows.js';

/** Where a document keeps its nodes: a list, or a map from id to node. */
interface NodeList {
  path: string[];
  entries: [key: string | number, node: unknown][];
}

const LIST_KEYS = /^(?:nodes|items|motes|sites|positions|points|devices|sensors|stations)$/i;
const WRAPPER_KEYS = /^(?:data|json|results?|response|payload|network|mesh)$/i;
const COORDINATE_KEYS = /^(?:x|pos|position|coords?|coordinates|location|geo)$|(?:^|_)lat/i;
/** A log has more entries than a layout has nodes. One more shows that the limit is passed. */
const MAX_ENTRIES = MAX_RECORDS + 1;
const MAX_LISTS = 10;
const SEARCHED_VALUES = 5000;
const POSITION_PART = /\.(?:[xy]|lat\w*|lon\w*|lng)$/i;
const MAX_COLUMNS = 1000;
const MAX_FLATTENED_DEPTH = 3;

/** The list that holds positions, however it is wrapped, or else the one that is named like a list of nodes. */
export function findNodeList(value: unknown, path: string[] = []): NodeList | undefined {
  if (Array.isArray(value)) return { path, entries: value.slice(0, MAX_ENTRIES).map((node, index) => [index, node]) };
  if (!isRecord(value)) return undefined;
  const entries = Object.keys(value)
    .slice(0, MAX_ENTRIES)
    .map((key): [string, unknown] => [key, value[key]]);
  if (isColumnwise(entries)) return { path, entries: transposed(entries) };
  const lists = entries.filter(([, item]) => Array.isArray(item) && isObject(item[0]));
  const named = entries.filter(([key, item]) => LIST_KEYS.test(key) && isObject(item));
  const wrappers = entries.filter(([key, item]) => WRAPPER_KEYS.test(key) && isRecord(item));
  const likely = [...named.filter(([key]) => key === 'nodes'), ...named, ...lists, ...wrappers];
  const inner =
    likely.slice(0, MAX_LISTS).find(([, item]) => mentionsPosition(item)) ??
    likely.find((entry) => named.includes(entry)) ??
    (lists.length === 1 ? lists[0] : undefined);
  if (inner) return findNodeList(inner[1], [...path, inner[0]]);
  const isOfNodes = entries.every(([, item]) => typeof item === 'object') || mentionsPosition(value);
  return isOfNodes && entries.some(([, item]) => isObject(item)) ? { path, entries } : undefined;
}

/** Whether a coordinate's key or a list of numbers is among the first few thousand values. */
function mentionsPosition(root: unknown): boolean {
  const queue = [root];
  for (const value of queue) {
    if (!isObject(value)) continue;
    if (Array.isArray(value) && value.length >= 2 && value.length <= 4 && typeof value[1] === 'number') return true;
    if (isRecord(value) && Object.keys(value).some((key) => COORDINATE_KEYS.test(key))) return true;
    if (queue.length < SEARCHED_VALUES) queue.push(...Object.values(value).slice(0, SEARCHED_VALUES / 10));
  }
  return false;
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
export function readNodeList(source: LayoutSource, document: DataDocument): Reading {
  const list = findNodeList(document.value);
  if (!list) {
    const keys = isRecord(document.value) ? Object.keys(document.value).slice(0, 8).map(excerpt) : [];
    const among = keys.length > 0 ? ` under ${keys.join(', ')}` : '';
    throw errorAt(source, undefined, `no positions in this file: it has no list of nodes${among}`);
  }
  checkRecordCount(source, list.entries.length);
  const table = toTable(source, document, list);
  const isGraph = isRecord(document.value) && ('links' in document.value || 'edges' in document.value);
  const { xColumn, latColumn } = source.options;
  if (
    isGraph &&
    table.hasHeader &&
    !(xColumn ?? latColumn) &&
    !withLooseAxes(table.headings).some(({ axis, text }) => axis ?? namesPair(text))
  ) {
    const cause = `it is a graph of links, and none of its ${table.rows.length} nodes has a location`;
    throw errorAt(source, undefined, `no positions in this file: ${cause}`);
  }
  return readRows(source, table);
}

function toTable(source: LayoutSource, document: DataDocument, { path, entries }: NodeList): Table {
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
    const cells: Record<number, unknown> = {};
    const put = (name: string, value: unknown): void => {
      if (!columns.has(name)) {
        // Community maps keep each node's neighbours under their addresses, which makes nested keys without end.
        if (columns.size >= MAX_COLUMNS / 2 && name.includes('.') && !POSITION_PART.test(name)) return;
        if (columns.size === MAX_COLUMNS)
          throw errorAt(source, line(), `more than ${MAX_COLUMNS} different keys, the limit`);
        columns.set(name, columns.size);
      }
      const column = columns.get(name) ?? 0;
      cells[column] = value;
    };
    if (typeof key === 'string') put('id', key);
    if (!Array.isArray(node)) flatten(node, '', 0, put);
    else if (isBare) for (const [index, value] of node.entries()) put(String(index), value);
    else flatten({ pos: node }, '', 0, put);
    return { cell: (column) => cellOf(cells[column]), line };
  });
  const headings = [...columns.keys()].map((name) => readHeading(isBare ? '' : name));
  return { headings, hasHeader: !isBare, rows };
}

/** { location: { lat: 1 }, pos: [2, 3] } has the columns location.lat, pos.x and pos.y. */
function flatten(fields: unknown, prefix: string, depth: number, put: (name: string, value: unknown) => void): void {
  for (const [key, value] of Object.entries(fields ?? {})) {
    if (isRecord(value) && depth < MAX_FLATTENED_DEPTH && !/^[xyz]$/i.test(key)) {
      flatten(value, `${prefix}${key}.`, depth + 1, put);
    } else if (Array.isArray(value) && (/^xyz?$/i.test(key) || namesPair(key))) {
      const axes = axesOfPair(key);
      for (const [axis, part] of value.slice(0, 3).entries()) put(`${prefix}${key}.${axes[axis]}`, part);
    } else put(`${prefix}${key}`, value);
  }
}

function cellOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value).trim();
}
