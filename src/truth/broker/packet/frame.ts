import type { Measurement, Train } from '../../../contracts/batches/primitives.js';
import type { Checks } from '../../../radios/macs/low-power.js';
import type { Tuning } from '../../../radios/tuning.js';
import type { MessageId } from '../../traffic/message-bytes.js';

/** A transmission, as every shard's broker knows it. */
export interface AirFrame {
  sender: number;
  /** An address, or EVERYONE. */
  to: number;
  startSlot: number;
  /** The first slot after it. */
  endSlot: number;
  isAck: boolean;
  wantsAck: boolean;
  bytes: Uint8Array;
  tuning: Tuning;
  train?: Train;
  /** Those whose pieces it holds. They are for the observer alone. */
  marks?: Mark[];
}

/** A stack's word that some bytes stand for these messages. */
export interface Mark {
  piece: Uint8Array;
  ids: MessageId[];
}

/** Why a frame did not reach a node that it was for. */
export const LOSS_CAUSES = ['tooWeak', 'collided', 'receiverBusy', 'deaf', 'fault'] as const;
export type LossCause = (typeof LOSS_CAUSES)[number];
export type FrameOutcome = 'received' | LossCause;

/** What a radio draws current for. Turning around counts as listening. */
export type PowerState = 'off' | 'asleep' | 'listening' | 'sending';

/** Told each thing once, by the shard of the node that it is about. */
export interface PacketAirObserver {
  /** Before any other shard knows of it. */
  announced?(frame: AirFrame): void;
  started(frame: AirFrame): void;
  /** For a frame's addressee; for a broadcast, each node that could have received it alone. `signal` is relative to ρ. */
  ended(frame: AirFrame, listener: number, outcome: FrameOutcome, signal: number): void;
  /** A frame for another node has arrived whole. */
  overheard(frame: AirFrame, listener: number): void;
  /** A node is handed a frame, with this reading of it. */
  read?(frame: AirFrame, listener: number, reading: Measurement): void;
  /** A copy of a train has ended, and all its outcomes are told. Every shard says so. */
  passed?(frame: AirFrame): void;
  /** `checks` are those that a sleeping radio makes. */
  switched(node: number, state: PowerState, checks?: Checks): void;
}
