/** The records of a run on a packet radio. A message is named `stream:sequence`. */

import type { FrameOutcome } from '../../truth/broker/packet/frame.js';

interface AtNode<Type> {
  type: Type;
  slot: number;
  node: number;
}

/** A frame starts. */
export interface FrameRecord extends AtNode<'frame'> {
  /** Null for everyone. */
  to: number | null;
  endSlot: number;
  isAck: boolean;
  byteCount: number;
  messages: string[];
}

/** A frame ends at a node that it was for. */
export interface ReceptionRecord extends AtNode<'reception'> {
  from: number;
  startSlot: number;
  isAck: boolean;
  isBroadcast: boolean;
  outcome: FrameOutcome;
  /** The true power; null for one that no radio could have received. */
  signalDbm: number | null;
  messages: string[];
}

/** The node's actor enters a state, or is in it as the trace begins. On the ideal radio it is `off`, or `on` again. */
export interface StateRecord extends AtNode<'state'> {
  state: string;
}

export interface CustodyRecord extends AtNode<'custody'> {
  event: 'generated' | 'delivered' | 'dropped';
  message: string;
  cause?: string;
  /** Of a message that is generated. */
  destination?: number;
}

export interface LogRecord extends AtNode<'log'> {
  text: string;
}

export type PacketRecord = FrameRecord | ReceptionRecord | StateRecord | CustodyRecord | LogRecord;

/** In their order within a slot. */
export const PACKET_RECORD_TYPES = ['reception', 'custody', 'log', 'state', 'frame'] as const;
