import type { View } from '../../contracts/agent/agent.js';
import type { Verdict } from '../../contracts/agent/verdict.js';
import type { Application, MessageAges } from '../../contracts/application.js';
import type { Outbox } from '../../contracts/batches/codec.js';
import type { Measurement, Notice, Registers, Request } from '../../contracts/batches/primitives.js';
import type { OutgoingMessage, RadioMode, SendStatus, StackDropCause, StackNode } from '../../contracts/stack/stack.js';
import type { SupervisedRouter } from '../../hosts/agent/supervised-router.js';
import type { SupervisedStack } from '../../hosts/stack/supervised-stack.js';
import type { FadingLaw } from '../../math/fading-law.js';
import type { RandomStream } from '../../math/random.js';
import type { ChipAddresses, Header } from '../../radios/frames/framing.js';
import type { PacketRadio } from '../../radios/radio.js';
import type { Tuning, TuningChange } from '../../radios/tuning.js';
import type { AirtimeWindow } from './airtime-window.js';
import type { Clock } from './clock.js';
import type { LinkOracle, LinkTable } from './link-table.js';
import type { SerialLine } from './serial-line.js';
import type { Timers } from './timers.js';

/** What a node is configured with. Nothing in it says where any node is. */
export interface PacketSettings extends Pick<StackNode, 'network' | 'period' | 'sinks' | 'hasBroadcasts'> {
  radio: PacketRadio;
  facts: StackNode['radio'];
  /** As the node assumes it. */
  fadingLaw: FadingLaw;
  nodeCount: number;
  queueFrames: number;
  sensesCarrier: boolean;
  expirySlots: number;
  /** How long the radio takes to wake, and to change its band. */
  wakeSlots: number;
  retuneSlots: number;
  /** What a node's clock shows at power-on. */
  clockStartUs: number;
  flashBytes: number;
  hasSerialInput: boolean;
}

/** Where a node reports what it does, for measurement. Nothing comes back. */
export interface PacketNodeLog {
  entered(node: number, state: string): void;
  generated(node: number, bytes: Uint8Array, destination: number): void;
  finished(node: number, status: SendStatus, bytes: Uint8Array, wantsAck?: boolean): void;
  refused(node: number, bytes: Uint8Array): void;
  missedTime(node: number): void;
  dropped(node: number, bytes: Uint8Array, cause: StackDropCause): void;
  marked(node: number, piece: Uint8Array, message: Uint8Array): void;
  lostInCrash(node: number, bytes: Uint8Array): void;
  delivered(node: number, bytes: Uint8Array): void;
  /** `verdict` is undefined where the agent chose no relay. */
  decided(node: number, view: View, verdict: Verdict | undefined, router: SupervisedRouter): void;
  logged(node: number, text: string): void;
  reported(node: number, name: string, value: number): void;
}

/** What the nodes of one thread have in common. */
export interface PacketPlatform {
  settings: PacketSettings;
  requests: Outbox<Request>;
  log: PacketNodeLog;
}

export interface QueuedFrame {
  header: Header;
  payload: Uint8Array;
  /** As it goes on the air. */
  bytes: Uint8Array;
  attempts: number;
  tuning: Tuning;
  /** The parts of it that the stack has chosen, for this frame or with `tune`. */
  chosen: TuningChange;
  ack?: { ackRssiDbm: number; ackSnrDb: number };
}

export interface RawFrameToSend {
  /** As it goes on the air. */
  bytes: Uint8Array;
  tuning: Tuning;
  /** Left out: as soon as it can. */
  startSlot?: number;
}

/** A node's rate control, as its MAC uses it. */
export interface RateAdviser {
  start(node: PacketNode): void;
  choose(frame: QueuedFrame): number | undefined;
  attempted(to: number, rateMbps: number, wasAcknowledged: boolean): void;
  measured(from: number, snrDb: number): void;
}

/** What makes one node differ from the next. It all outlives a crash. */
export interface PacketNodeParts {
  readonly address: number;
  readonly stack: SupervisedStack;
  readonly application: Application<OutgoingMessage> | undefined;
  readonly ages: MessageAges;
  readonly serial: SerialLine;
  readonly role: Pick<StackNode, 'sink' | 'relays'>;
  /** The MAC has its own, so that a stack's draws do not move its backoffs. */
  readonly macStream: RandomStream;
  readonly stackStream: RandomStream;
  readonly oracle?: LinkOracle;
  /** Where the radio has a choice of rates. */
  readonly ratePicker?: RateAdviser;
  /** Where its radio is set otherwise than the run's. */
  readonly ownRadio?: { tuning: Tuning; facts: StackNode['radio']; staysAwake?: boolean };
}

/** A node's whole state: the context of its actor, changed in place. Deadlines are slot numbers, or Infinity. */
export interface PacketNode<Memory = unknown> extends PacketNodeParts {
  readonly platform: PacketPlatform;
  readonly clock: Clock;
  readonly timers: Timers;
  readonly table: LinkTable;
  /** The first one is being sent. */
  readonly queue: QueuedFrame[];
  flash: Uint8Array | undefined;
  slot: number;
  registers: Registers;
  mode: RadioMode;
  isAsleep: boolean;
  /** The stack's tuning, and the parts of it that the stack has chosen. */
  tuning: Tuning;
  chosen: TuningChange;
  /** The radio is on this one's band, and can use it from `readySlot` on. While it is borrowed, that is a frame's. */
  band: Tuning;
  readySlot: number;
  isBorrowed: boolean;
  sequence: number;
  /** What the MAC keeps. No other part reads it. */
  mac: Memory;
  /** When the present state ends. */
  deadlineSlot: number;
  /** The duty cycle forbids sending until then. */
  restsUntilSlot: number;
  /** In place of that, where the duty cycle is counted over a window. */
  readonly airtimeWindow: AirtimeWindow | undefined;
  /** Those that the stack has set. */
  addresses: ChipAddresses;
  /** The header of the frame to acknowledge. */
  owedAck: Header | undefined;
  /** Waiting, or on the air. */
  rawFrame: RawFrameToSend | undefined;
}

export type PacketEvent = Exclude<Notice, { type: 'FRAME_HEARD' }> | FrameHeard | { type: AlarmType };
export type AlarmType = 'DEADLINE' | 'TIMER_DUE' | 'MESSAGE_DUE' | 'SERIAL_DUE';

export interface FrameHeard {
  type: 'FRAME_HEARD';
  bytes: Uint8Array;
  tuning: Tuning;
  measurement: Measurement;
}

/** What an action or a guard is given. */
export interface Wake<Memory = unknown> {
  context: PacketNode<Memory>;
  event: PacketEvent;
}
