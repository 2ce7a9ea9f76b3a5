/** What the page of a packet radio's run gives its script. Rows are tuples, to keep it small. */

import type { FrameOutcome } from '../../truth/broker/packet/frame.js';

export const EXPLORER_ELEMENT_ID = 'explorer-data';

/** Null: to the end. */
export type Outage = [fromSlot: number, untilSlot: number | null];

/**
 * Without a whole trace, a node that is down at the end has one outage, from 0. `hasLane` says whether the page holds
 * the node's timeline.
 */
export type ExplorerNode = [address: number, id: string, x: number, y: number, outages: Outage[], hasLane: boolean];

export type StateRow = [kind: 'state', slot: number, node: number, state: string];

/** `holds` is `ack`, the messages' names, or nothing for a control frame. */
export type FrameRow = [
  kind: 'frame',
  slot: number,
  node: number,
  slots: number,
  holds: string,
  to: number | null,
  byteCount: number,
  /** In words. Empty in a trace that has none. */
  tuning: string,
];

export type ArrivalRow = [
  kind: 'arrival',
  slot: number,
  node: number,
  slots: number,
  holds: string,
  from: number,
  outcome: FrameOutcome,
  signalDbm: number | null,
];

export type LaneRow = StateRow | FrameRow | ArrivalRow;
export type LogRow = [kind: 'log', slot: number, node: number, text: string];

/** Each text is a JSON list, gzipped, in base64. */
export interface ExplorerData {
  slotSeconds: number;
  warmupSlots: number;
  zoneRadius: number;
  period: number | null;
  /** False if the coordinates only lay out a graph of measured links. */
  hasPositions: boolean;
  /** Of ExplorerNode, and of ExplainedMessage. */
  nodes: string;
  messages: string;
  /** Of LaneRow. Null without a trace. */
  lanes: { firstSlot: number; lastSlot: number; chunks: string[] } | null;
  /** Of LogRow. */
  logs: string[];
}
