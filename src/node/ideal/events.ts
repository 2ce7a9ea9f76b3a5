import type { Message } from '../../contracts/batches/message.js';
import type { NodeState } from './state.js';

/** The node's own position and, with ideal knowledge, the sightings that it is handed. */
export interface PositionFix {
  slot: number;
  x: number;
  y: number;
  revealed: Float64Array;
  revealedStart: number;
  revealedEnd: number;
}

/** One side of a transfer names the other, and the slot in which the transfer began. */
export interface Handshake {
  peer: number;
  transfer: number;
}

export type NodeEvent =
  | { type: 'POWER_ON'; slot: number }
  | { type: 'POWER_OFF' }
  | ({ type: 'COIN_WON' } & PositionFix)
  | ({ type: 'TIME_TO_THINK' } & PositionFix)
  | { type: 'READ_RADIO' }
  | { type: 'MESSAGE_DUE'; slot: number }
  | ({ type: 'MESSAGE_DECODED'; slot: number; message: Message } & Handshake)
  | ({ type: 'MESSAGE_REPEATED' } & Handshake)
  | ({ type: 'ACKNOWLEDGED' } & Handshake);

/** What an action is given. */
export interface Wake<Event = unknown> {
  context: NodeState;
  event: Event;
}
