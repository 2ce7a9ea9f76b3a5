/** The stack contract: a node's whole protocol on a packet radio. Built-in stacks and users' stacks see exactly this. */

import type { Point } from '../../math/plane.js';
import type { ChipAddresses } from '../../radios/frames/framing.js';
import type { Tuning, TuningChange } from '../../radios/tuning.js';
import type { Network } from '../agent/agent.js';
import type { SerialCalls, SerialHooks } from '../serial.js';
import type { RateFacts } from './rate-control.js';
import type { StackAgent } from './stack-agent.js';

export { type ChipAddresses, EVERYONE } from '../../radios/frames/framing.js';
export type { Tuning, TuningChange };

/** The size of a node's flash, unless `routing.flashBytes` gives another. */
export const FLASH_BYTES = 4096;

/** Fewer bytes would turn up in other frames by chance. */
export const LEAST_MARK_BYTES = 4;

/** Why a stack may say that it gave a message up. */
export const STACK_DROP_CAUSES = [
  'noRoute',
  'hopLimit',
  'bufferFull',
  'expired',
  'noAck',
  'channelBusy',
  'agent',
] as const;
export type StackDropCause = (typeof STACK_DROP_CAUSES)[number];

/** What the radio's data sheet says, of the tuning that this node powers on with. */
export interface RadioFacts {
  readonly model: string;
  /** Of `send`, and of `sendRaw`. */
  readonly maxPayloadBytes: number;
  readonly maxRawBytes: number;
  /** Without them, `onSent` cannot tell whether a frame arrived. */
  readonly hasAcks: boolean;
  readonly txPowerDbm: number;
  /** All that a named chip can send at, in rising order. Left out, any power will do. */
  readonly powersDbm?: readonly number[];
  readonly noiseFloorDbm: number;
  /** Below this SNR nothing is received. */
  readonly leastSnrDb: number;
  /** Where the chip reads no SNR above this. */
  readonly maxSnrDb?: number;
  /** The greatest share of the time that a node may send. `dutyWaitUs` says when it may next. */
  readonly dutyCycle: number;
  /** Where that share is counted over a window, so that a node need not rest after each frame. */
  readonly dutyWindowSeconds?: number;
  /** From the slowest, where the radio has a choice of rates. */
  readonly rates?: readonly RateFacts[];
  /** Of a frame that `send` makes of this many bytes. With `radio.sleep` that is its whole train, or its long preamble too. */
  airtimeUs(payloadBytes: number, tuning?: TuningChange): number;
  /** The same of a frame that `sendRaw` makes of so many bytes. */
  rawAirtimeUs(byteCount: number, tuning?: TuningChange): number;
  /** The chance that such a frame arrives at this steady SNR, with no other on the air. */
  arrivalChance(snrDb: number, payloadBytes: number, tuning?: TuningChange): number;
}

export interface Signal {
  readonly rssiDbm: number;
  readonly snrDb: number;
}

export interface RawFrame extends Signal {
  /** The stack's own copy. */
  readonly bytes: Uint8Array;
  /** When its preamble began, by the node's own clock. Only a frame that a stack made up lacks this and the tuning. */
  readonly startUs?: number;
  /** What it was sent with. No radio can tell another's power, so that is left out. */
  readonly tuning?: Omit<Tuning, 'txPowerDbm'>;
}

export interface RawOptions extends TuningChange {
  /** When the frame starts, by the node's own clock. Left out: as soon as it can. */
  atUs?: number;
}

export interface RawSent {
  /** The frame was not sent, because the MAC still had the radio at its time. */
  readonly isLate: boolean;
}

export interface Frame extends RawFrame {
  readonly from: number;
  /** An address, or EVERYONE. */
  readonly to: number;
}

/** An entry of M_j: the last that the radio measured of a neighbour, from any frame or acknowledgement. */
export interface Neighbour extends Signal {
  readonly address: number;
  /** The age of the measurement, and the time since the neighbour was last heard. A CSI fault parts the two. */
  readonly ageUs: number;
  readonly silenceUs: number;
}

export type SendStatus = 'succeeded' | 'noAck' | 'channelBusy';

/** How a `send` ended. They end in order. A frame that asks for no acknowledgement succeeds by being sent. */
export interface Sent {
  readonly to: number;
  readonly status: SendStatus;
  /** How many times the frame was on the air. */
  readonly attempts: number;
  readonly bytes: Uint8Array;
  /** The reading of the acknowledgement, if one came. */
  readonly ackRssiDbm?: number;
  readonly ackSnrDb?: number;
}

/** From the application. `x` and `y` are a position that the destination has announced. */
export interface OutgoingMessage extends Point {
  /** An address, which is the nearest where any sink will do; or EVERYONE, whose position is 0, 0. */
  readonly destination: number;
  readonly bytes: Uint8Array;
}

export interface RadioMode {
  /** False puts the radio to sleep whenever it has nothing to send. */
  isOn: boolean;
  /** Frames for others reach M_j and `onOverheard`; with `isRaw`, `onRawFrame`. False filters by address. */
  overhears: boolean;
  /** Frames go whole to `onRawFrame`, and not to the MAC. */
  isRaw: boolean;
  /** With `isRaw`: frames have the standard's header, so the chip can filter them and acknowledge them. */
  readsHeaders: boolean;
  /** With `isRaw` and `readsHeaders`: the chip acknowledges the frames for this node that ask for it. */
  acknowledges: boolean;
}

/** One node, as its stack sees it. A call with a wrong argument throws. */
export interface StackNode extends SerialCalls {
  /** Its place in the layout, from 0. */
  readonly address: number;
  /** `routing.options` of the scenario, and those of the node's group, frozen. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly radio: RadioFacts;
  /** What the node listens with, and sends with by default. */
  readonly tuning: Tuning;
  readonly network: Network;
  /** The side of the torus that positions wrap around, or Infinity. */
  readonly period: number;
  /** Those of `traffic.to`, or the flows' one destination. A message for one of them may be delivered at any. */
  readonly sinks: readonly number[];
  /** Of the sinks, the one that is nearest at the start. */
  readonly sink: number | undefined;
  /** Whether some of the run's messages are for EVERYONE. */
  readonly hasBroadcasts: boolean;
  /** False on a node that is to pass on no other node's messages. */
  readonly relays: boolean;
  /** `routing.flashBytes` that start as zeros and outlive a crash. */
  readonly flash: Uint8Array;
  /** `routing.agent`, for a stack that leaves the choice of relay to a metric. */
  readonly agent: StackAgent;

  /** The node's own seeded stream, uniform in (0, 1). */
  random(): number;
  log(text: string): void;
  /** Sets a named value of this node, for the result and for sweeps. The last one counts. */
  report(name: string, value: number): void;
  /** Throws unless `holds`, so that the stack fails with `claim` as the cause. */
  assert(holds: unknown, claim: string): void;

  /** By the node's own clock, which starts again at each power-on. */
  nowUs(): number;
  /** `id` is a whole number; setting it again replaces it. It fires in the first slot that is not too early. */
  setTimer(id: number, delayUs: number): void;
  cancelTimer(id: number): void;

  /** Queues a frame with the MAC. False if the queue is full. `tuning` is for this frame and its acknowledgement. */
  send(to: number, bytes: Uint8Array, tuning?: TuningChange): boolean;
  /** Hands a message to the application here. */
  deliver(bytes: Uint8Array): void;
  /** Says that the stack gives up the message in these bytes, so that the result can name the cause. */
  drop(bytes: Uint8Array, cause: StackDropCause): void;
  /**
   * Says that `piece`, such as a ciphertext or a fragment, stands for the messages in `message`. Whatever holds the piece
   * then counts as holding them, here and at each node that it reaches. It serves the result, and tells no node anything.
   */
  mark(piece: Uint8Array, message: Uint8Array): void;
  /** The true time since the message anywhere in these bytes was made; undefined if they hold none. */
  messageAgeUs(bytes: Uint8Array): number | undefined;
  /** Whether that message is past `traffic.lifetimeSeconds`, and so can no longer count as delivered. */
  isExpired(bytes: Uint8Array): boolean;

  /** Where the node believes it is. */
  position(): Point;
  /** M_j, by rising address. */
  neighbours(): Neighbour[];
  neighbour(address: number): Neighbour | undefined;

  /** Changes the parts of the mode that are given. A node starts with only `isOn` true. */
  setRadio(mode: Partial<RadioMode>): void;
  /** Sets the given parts of what an 802.15.4 chip filters and acknowledges by, with `isRaw` and `readsHeaders`. */
  setAddresses(addresses: ChipAddresses): void;
  /**
   * How long the duty cycle would hold back so many bytes given to `send`, or to `sendRaw` while the radio `isRaw`.
   * Frames that still wait in the queue are not counted.
   */
  dutyWaitUs(byteCount: number, tuning?: TuningChange): number;
  /**
   * Changes the parts of the tuning that are given. Frames that are queued keep theirs. Another channel or spreading
   * factor waits for a frame that is going out, drops one that is coming in, and takes time.
   */
  tune(tuning: TuningChange): void;
  /**
   * Turns around and sends these bytes and the checksum, with no carrier sense, once any frame or acknowledgement
   * under way is over. False if a raw frame is still waiting or on the air, the duty cycle forbids it, or the radio
   * cannot start it at `atUs`.
   */
  sendRaw(bytes: Uint8Array, options?: RawOptions): boolean;
  /** The power on the channel now, noise included. */
  channelDbm(): number;
  /** Whether carrier sense would find the channel busy now. */
  isChannelBusy(): boolean;
  /** Whether a frame is coming in. */
  isReceiving(): boolean;
}

/** One node's protocol. Every hook is optional, and none may be async. */
export interface StackHooks extends SerialHooks {
  /** At power-on, and again after a restart. */
  onStart?(): void;
  onTimer?(id: number): void;
  /** For this node or for everyone. The MAC drops repeats. */
  onFrame?(frame: Frame): void;
  /** For another node, while the radio `overhears`. Repeats come too. */
  onOverheard?(frame: Frame): void;
  onSent?(sent: Sent): void;
  onMessage?(message: OutgoingMessage): void;
  /** While the radio `isRaw`. The bytes are without the checksum. */
  onRawFrame?(frame: RawFrame): void;
  /** The frame of `sendRaw` has left, or has missed its time. A stack that calls another's hook may leave `sent` out. */
  onRawSent?(sent?: RawSent): void;
  /** Asked when a result is made: any bytes that hold the messages waiting in the stack. It must change nothing. */
  held?(): Iterable<Uint8Array>;
}

/** What a stack may look at before a run. */
export interface StackSetting extends Pick<StackNode, 'options' | 'radio' | 'sink' | 'sinks' | 'hasBroadcasts'> {
  /** Of the application's messages; 0 without traffic. */
  readonly payloadBytes: number;
}

export interface Stack {
  readonly name: string;
  /** Says why the stack cannot run in this setting, if it cannot. */
  check?(setting: StackSetting): string | undefined;
  /** Runs once per node, and again when the node restarts. */
  create(node: StackNode): StackHooks;
}
