/** What a shard of packet nodes counts. What several shards add to is whole numbers, so their order cannot matter. */

import type { AgentUsage } from '../../hosts/code/host.js';
import type { ForwardingCensus } from '../forwarding-watch.js';
import type { ShardOutput } from '../shard-output.js';
import type { CapturedFrame } from '../trace/pcap-writer.js';
import type { WindowCounts } from './airtime-timeline.js';
import type { RateCensus } from './rate-figures.js';

/** One row a node, over the measured slots. A frame counts if it started in them. */
export const enum NODE {
  sent = 0,
  succeeded = 1,
  noAck = 2,
  channelBusy = 3,
  queueFull = 4,
  broadcastsSent = 5,
  acksSent = 6,
  /** Data frames that hold no message. */
  controlFrames = 7,
  controlBytes = 8,
  /** Of all data frames. */
  bytesSent = 9,
  offSlots = 10,
  asleepSlots = 11,
  listeningSlots = 12,
  sendingSlots = 13,
  /** Frames for this node: received, then lost by each of LOSS_CAUSES. */
  unicast = 14,
  broadcast = 20,
  ack = 26,
  /** Of `sent`: the acknowledgements of `withAcks`. */
  stackAcksSent = 32,
  /** Each of `sendingSlots` times its current over that at the run's power. One shard adds up a node's, in time order. */
  sendingCurrentSlots = 33,
  width = 34,
}

/** In the order in which they are applied within a slot. */
export const EVENT_KIND = {
  received: 1,
  /** In a broadcast, or in a frame for another node. */
  heard: 2,
  generated: 3,
  dropped: 4,
  delivered: 5,
  corrupted: 6,
  forged: 7,
  sent: 8,
  broadcast: 9,
  crashed: 10,
  /** A stack has marked a piece that is shorter than the message. */
  split: 11,
} as const;

/** Something that happened to a message. `detail` is the destination, the sender, or a drop's cause. */
export const enum EVENT {
  slot = 0,
  kind = 1,
  stream = 2,
  sequence = 3,
  node = 4,
  detail = 5,
  width = 6,
}

export interface PacketTallies extends ShardOutput {
  slotsDone: number;
  events: Uint8Array;
  /** Rows of AUDIT. */
  audit: Uint8Array;
  /** Sums, over the whole run, of two hashes of every frame and reception. */
  hashes: [number, number];
  captured?: CapturedFrame[];
}

export interface PacketCensus {
  nodes: Uint8Array;
  sendingSlots: WindowCounts;
  /** Of the measured frames, of all shards, that have yet to end. */
  unicastOnAir: number;
  acksOnAir: number;
  rates: RateCensus;
  /** The keys of the messages in MAC queues, and of those that stacks say they hold. */
  heldMessages: number[];
  downNodes: number[];
  /** The nodes that have sent to an address which no node has, each with its first such address. */
  strayAddresses: [node: number, to: number][];
  /** Raw frames that were not sent, because they could not start at their time. */
  missedTimes: number;
  reported: [node: number, name: string, value: number][];
  /** The keys of options that this shard's stacks or agents have read. */
  readOptions: string[];
  /** By agent. `usage` is null for one that is not metered or not on this shard. */
  agents: { isAsked: boolean; hearsEnergy: boolean; usage: AgentUsage | null }[];
  forwarding: ForwardingCensus;
}
