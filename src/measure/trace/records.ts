/**
 * A trace is a series of msgpack maps: a header, the records by slot, and an end. Nodes are named by address, their
 * index in the header's `ids`.
 */

import type { Network } from '../../contracts/agent/agent.js';
import type { FilledScenario } from '../../scenario/schema.js';
import type { RecordOf, RecordType } from './record-schemas.js';

export const TRACE_FORMAT = 'wanet-trace';
export const TRACE_VERSION = 1;

export interface TraceFilter {
  /** Ids; left out: all nodes. */
  nodes?: string[];
  fromSlot?: number;
  /** The first slot left out. */
  untilSlot?: number;
}

export interface TraceHeader {
  type: 'header';
  format: typeof TRACE_FORMAT;
  version: number;
  scenario: FilledScenario;
  network: Network;
  /** What the nodes were told. An older trace lacks it: they were told `network`. */
  assumedNetwork?: Network;
  filter: TraceFilter;
  ids: string[];
  /** The nodes' homes. */
  x: number[];
  y: number[];
  /** The side of the torus, or null. */
  period: number | null;
}

export type TraceRecord = RecordOf<Exclude<RecordType, 'end'>>;
export type TraceEnd = RecordOf<'end'>;
export type DecisionRecord = RecordOf<'decision'>;
export type TransmissionRecord = RecordOf<'transmission'>;
export type MessageRecord = RecordOf<'message'>;
export type FrameRecord = RecordOf<'frame'>;
export type ReceptionRecord = RecordOf<'reception'>;
export type StateRecord = RecordOf<'state'>;
export type CustodyRecord = RecordOf<'custody'>;

export const nameOfMessage = ({ stream, sequence }: { stream: number; sequence: number }): string =>
  `${stream}:${sequence}`;

/** Whether the filter holds a slot of a node. */
export function traceScope(filter: TraceFilter, ids: readonly string[]): (slot: number, node: number) => boolean {
  const { nodes = ids, fromSlot = 0, untilSlot = Number.POSITIVE_INFINITY } = filter;
  const listed = new Set(nodes);
  const isTraced = ids.map((id) => listed.has(id));
  return (slot, node) => isTraced[node] && slot >= fromSlot && slot < untilSlot;
}
