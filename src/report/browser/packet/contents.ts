import type { Point } from '../../../math/plane.js';
import { plural, whole } from '../../format.js';
import type { ExplainedMessage } from '../../packet/answer.js';
import type {
  ArrivalRow,
  ExplorerData,
  ExplorerNode,
  FrameRow,
  LaneRow,
  LogRow,
  Outage,
  StateRow,
} from '../../packet/data.js';
import { nodeNames } from '../../packet/words.js';
import { LABEL_LETTERS } from '../../place-labels.js';
import { type NameOf, shortNames } from '../../short-names.js';
import { type Child, element, headRow, scrollingTable } from '../dom.js';
import { unpack } from '../rows.js';

const MAX_ROWS = 300;

export interface KnownNode extends Point {
  address: number;
  id: string;
  outages: Outage[];
  /** Each by its first slot. Missing if the page does not hold the node's timeline. */
  lane?: { states: StateRow[]; frames: (FrameRow | ArrivalRow)[] };
}

/** What the page holds of the run, unpacked and indexed. */
export interface Contents {
  data: ExplorerData;
  byAddress: Map<number, KnownNode>;
  byId: Map<string, KnownNode>;
  /** An id, cut short for a list, and shorter for a drawing. */
  nameOf: NameOf;
  labelOf: NameOf;
  messages: ExplainedMessage[];
  logs: LogRow[];
}

export async function openContents(data: ExplorerData): Promise<Contents> {
  const nodes = (await unpack<ExplorerNode>(data.nodes)).map(
    ([address, id, x, y, outages, hasLane]): KnownNode => ({
      address,
      id,
      x,
      y,
      outages,
      ...(hasLane && { lane: { states: [], frames: [] } }),
    }),
  );
  const byAddress = new Map(nodes.map((node) => [node.address, node]));
  for (const chunk of data.lanes?.chunks ?? []) {
    for (const row of await unpack<LaneRow>(chunk)) {
      const lane = byAddress.get(row[2])?.lane;
      if (row[0] === 'state') lane?.states.push(row);
      else lane?.frames.push(row);
    }
  }
  for (const { lane } of nodes) lane?.frames.sort((a, b) => a[1] - b[1]);
  const logs = (await Promise.all(data.logs.map(unpack<LogRow>))).flat();
  const messages = await unpack<ExplainedMessage>(data.messages);
  const byId = new Map(nodes.map((node) => [node.id, node]));
  return {
    data,
    byAddress,
    byId,
    nameOf: nodeNames(byId.keys()),
    labelOf: shortNames(byId.keys(), LABEL_LETTERS),
    messages,
    logs,
  };
}

/** Whether any of the texts holds what was typed, in any letter case. */
export function isFound(typed: string, texts: (string | null | undefined)[]): boolean {
  const wanted = typed.trim().toLowerCase();
  return texts.some((text) => text?.toLowerCase().includes(wanted));
}

/** The last cell may wrap. */
export function rowOf(cells: Child[], kind = ''): HTMLElement {
  const cellOf = (cell: Child, column: number): HTMLElement =>
    element('td', column === cells.length - 1 ? { class: 'words' } : {}, cell);
  return element('tr', { class: kind }, cells.map(cellOf));
}

/** A table of the first items, which says how many more there are. */
export function listOf<Item>(noun: string, headings: string[], items: Item[], row: (item: Item) => HTMLElement): Child {
  if (items.length === 0) return element('p', { class: 'more' }, `No ${noun}s here.`);
  return [
    scrollingTable(headRow(headings), items.slice(0, MAX_ROWS).map(row)),
    items.length > MAX_ROWS &&
      element('p', { class: 'more' }, `The first ${whole(MAX_ROWS)} of ${plural(items.length, noun)}.`),
  ];
}
