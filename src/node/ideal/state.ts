import type { View } from '../../contracts/agent/agent.js';
import type { Verdict } from '../../contracts/agent/verdict.js';
import type { Application } from '../../contracts/application.js';
import type { Detour, LocationService, Message } from '../../contracts/batches/message.js';
import type { Rows } from '../../contracts/batches/rows.js';
import type { SupervisedRouter } from '../../hosts/agent/supervised-router.js';
import type { Point } from '../../math/plane.js';
import type { Key } from '../../math/random.js';
import type { DestinationPool } from './destination-pool.js';
import type { MessageBuffer } from './message-buffer.js';
import type { NeighbourTable } from './neighbour-table.js';
import type { Radio } from './radio.js';
import type { NodeSettings } from './settings.js';
import type { Viewer } from './viewer.js';

export const DROP_CAUSES = ['bufferFull', 'expired', 'crashed', 'agent'] as const;
export type DropCause = (typeof DROP_CAUSES)[number];

/** Where a node reports what it does, for measurement. Nothing comes back. */
export interface NodeLog {
  decided(address: number, view: View, decision: Decision | undefined, router: SupervisedRouter): void;
  /** The node sent a frame while it had messages. */
  offered(address: number, isCarried: boolean): void;
  /** A slow agent's choice was used this long after the knowledge behind it was read. */
  lagged(slots: number): void;
  generated(address: number, message: Message): void;
  received(address: number, message: Message, from: number): void;
  /** The relay has acknowledged, so the sender lets its copy go. */
  released(address: number, message: Message): void;
  dropped(address: number, message: Message, cause: DropCause): void;
}

/** A relay and where the node believes it is. */
export interface Decision extends Point, Verdict {
  slot: number;
  /** What to send, and how much of the hop is progress for it; opportunistic forwarding picks that later. */
  nextHop?: NextHop;
}

export interface NextHop {
  message: Message;
  detour: Detour | undefined;
  alignment: number;
}

/** HARQ's sending side: a message that stays with one relay until it is acknowledged. */
export interface Transfer extends NextHop {
  startSlot: number;
  attempts: number;
  /** Queue-aware forwarding looks for another relay after this many attempts. */
  patience: number;
  /** By relay: when the message first went to those that its agent has since turned from. */
  earlierStartSlots?: Map<number, number>;
}

export interface Forwarding {
  /** Undefined for no relay. */
  decide(node: NodeState, view: View): Decision | undefined;
  /** The transfer that the frame carries: the relay's own, or a new one if a message suits it. */
  load(node: NodeState, decision: Decision, slot: number): Transfer | undefined;
}

/** What the nodes of one thread have in common: settings, code, scratch space and outputs. */
export interface Platform {
  settings: NodeSettings;
  /** The scenario's rule, unless the agent routes. */
  forwardingFor(router: SupervisedRouter): Forwarding;
  viewer: Viewer;
  destinations: DestinationPool;
  locations: LocationService;
  frames: Rows;
  acks: Rows;
  log: NodeLog;
}

/** The pipeline of an agent whose decisions take emulated time. */
export interface SlowDecisions {
  current: Decision | undefined;
  pending: Decision | undefined;
  readySlot: number;
  latencySlots: number;
}

/** What makes one node differ from the next. */
export interface NodeParts {
  readonly address: number;
  readonly coinKey: Key;
  readonly application: Application<Message> | undefined;
  readonly router: SupervisedRouter;
}

/** A node's whole state: the context of its actor, changed in place. Deadlines are slot numbers. */
export interface NodeState extends NodeParts {
  readonly platform: Platform;
  readonly radio: Radio;
  readonly table: NeighbourTable;
  readonly buffer: MessageBuffer;
  /** By relay. */
  readonly transfers: Map<number, Transfer>;
  /** Its latest position fix. */
  x: number;
  y: number;
  transmitSlot: number;
  /** When a slow agent starts on its next decision. */
  thinkSlot: number;
  slow: SlowDecisions | undefined;
  /** Of the last transmission, until the agent has been told. */
  outcome: { slot: number; relayAddress: number; carriedMessage: boolean; acknowledged: boolean } | undefined;
}
