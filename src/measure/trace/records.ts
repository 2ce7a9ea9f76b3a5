/**
 * A trace is a series of msgpack maps: a header, the records by slot, and an end. Nodes are named by address, their
 * index in the header's `ids`.
 */

import type { Network, RoutedMessage } from '../../contracts/agent/agent.js';
import type { DropCause } from '../../node/ideal/state.js';
import type { FilledScenario } from '../../scenario/schema.js';
import type { PacketRecord } from './packet-records.js';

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

/** A node's M_j at a decision, beside the truth. Each list has an item per neighbour. */
export interface DecisionRecord {
  type: 'decision';
  slot: number;
  node: number;
  relay: number | null;
  /** Where the forwarding rule weighed the agent's answer: the agent's own choice, which `relay` may override. */
  agentRelay?: number;
  /** The message that the agent's `route` sent to the relay. */
  routed?: RoutedMessage;
  /** Where the node believes it is; the offsets start there. */
  belief: { x: number; y: number } & Record<
    'address' | 'dx' | 'dy' | 'gain' | 'correlation' | 'ageSlots' | 'load',
    number[]
  >;
  /** Null for an agent without scores; an item is null for a neighbour that is ruled out. */
  scores: (number | null)[] | null;
  /** Where it is. The lists hold the believed neighbours in the same order, then the zone's other nodes. */
  truth: { x: number; y: number; inZone: boolean[] } & Record<'address' | 'dx' | 'dy' | 'gain', number[]>;
}

export interface TransmissionRecord {
  type: 'transmission';
  slot: number;
  node: number;
  relay: number | null;
  message: string | null;
  /** Null when there is no relay, or it did not listen. */
  sinr: number | null;
  rate: number;
}

export interface MessageRecord {
  type: 'message';
  slot: number;
  /** A saturated source's messages have no `generated` record. */
  event: 'generated' | 'relayed' | 'delivered' | 'dropped';
  node: number;
  from?: number;
  cause?: DropCause;
  message: string;
  source: number;
  destination: number;
  bornSlot: number;
  hops: number;
}

export interface TraceEnd {
  type: 'end';
  /** How many slots had run, warm-up included, and the fingerprint then. */
  slots: number;
  fingerprint: string;
}

export type TraceRecord = DecisionRecord | TransmissionRecord | MessageRecord | PacketRecord;

export const nameOfMessage = ({ stream, sequence }: { stream: number; sequence: number }): string =>
  `${stream}:${sequence}`;

/** Whether the filter holds a slot of a node. */
export function traceScope(filter: TraceFilter, ids: readonly string[]): (slot: number, node: number) => boolean {
  const { nodes = ids, fromSlot = 0, untilSlot = Number.POSITIVE_INFINITY } = filter;
  const listed = new Set(nodes);
  const isTraced = ids.map((id) => listed.has(id));
  return (slot, node) => isTraced[node] && slot >= fromSlot && slot < untilSlot;
}
