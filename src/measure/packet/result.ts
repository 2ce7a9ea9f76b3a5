/** What a run on a packet radio adds to the result. Figures cover the measured slots, except those of messages. */

import { STACK_DROP_CAUSES } from '../../contracts/stack/stack.js';
import type { Distribution } from '../../math/histogram.js';
import type { LossCause } from '../../truth/broker/packet/frame.js';
import type { AirtimeWindow } from './airtime-timeline.js';
import type { RouteStretch } from './audit/result.js';
import type { RateFigures } from './rate-figures.js';
import type { TransportFigures } from './transport.js';

/**
 * Beside the causes that a stack or the MAC can name: its holder `crashed`; the last frame with it was lost though its
 * sender saw no failure; it was last seen in a broadcast; or it went into a stack, which said no more of it.
 */
export const PACKET_DROP_CAUSES = [...STACK_DROP_CAUSES, 'crashed', 'frameLost', 'notRelayed', 'unreported'] as const;
export type PacketDropCause = (typeof PACKET_DROP_CAUSES)[number];

export interface MacCounts {
  /** Data frames put on the air, and those that reached a node that they were for; repeats included. */
  sent: number;
  received: number;
  /** How sends ended. */
  succeeded: number;
  noAck: number;
  channelBusy: number;
  /** Sends that the MAC refused. */
  queueFull: number;
}

export interface FrameCounts {
  sent: number;
  received: number;
  lost: Record<LossCause, number>;
}

export interface Undelivered {
  message: string;
  source: string;
  /** An id, "any sink" or "everyone". */
  destination: string;
  bornSeconds: number;
  /** Where its farthest copy was last seen, when, and after how many hops. */
  lastNode: string;
  lastSeconds: number;
  hops: number;
  fate: PacketDropCause | 'inNetwork';
  /** Of a message for everyone: how many nodes did not have it in time, and the first ten. */
  missed?: { count: number; nodes: string[] };
}

export type ByPowerState = Record<'sending' | 'listening' | 'asleep', number>;

export interface NodeResult extends MacCounts {
  id: string;
  stack: string;
  /** Its own messages, and how many of them arrived. */
  generated: number;
  delivered: number;
  /** Where some messages are for everyone: the share of the other nodes' that reached it. */
  broadcastShare?: number | null;
  /** Delivered messages of others that passed through it, and undelivered ones last seen at it. */
  relayed: number;
  lastSeenHere: number;
  controlFrames: number;
  /** Of the unicast and broadcast data frames for it. */
  lost: Record<LossCause, number>;
  seconds: ByPowerState & { off: number };
  millijoules: number;
  /** The radio's mean current while the node was up. */
  meanMilliamps: number | null;
  /** Whether it is off at the end. */
  isDown: boolean;
  reported: Record<string, number>;
}

/** The figures of rates are there only on a radio that has a choice of them. */
export interface PacketResult extends Partial<RateFigures>, TransportFigures {
  seconds: number;
  stacks: { stack: string; nodes: number }[];
  mac: MacCounts;
  /** A broadcast has an outcome at each node that could have received it alone. */
  frames: { unicast: FrameCounts & { onAir: number }; acks: FrameCounts & { onAir: number }; broadcast: FrameCounts };
  deliveryRatio: number | null;
  /** The messages for everyone. In all other figures, each of them counts once for each node but its source. */
  broadcasts?: { made: number; reachedAll: number };
  /** Their ids, where there are several. */
  sinks?: string[];
  delaySeconds: Distribution;
  /** Control frames are data frames that hold no message. */
  overhead: {
    controlFrames: number;
    /** Of `mac.sent`: the acknowledgements of `withAcks`. Like a radio's own, they count in no other figure here. */
    stackAcks?: number;
    controlBytes: number;
    controlShare: number | null;
    framesPerDelivery: number | null;
    /** Of all frames, acknowledgements too. */
    airtimePerDeliverySeconds: number | null;
  };
  routeStretch: RouteStretch;
  /** From each source's first message to its first delivery, or each flow's. */
  routeSetup: { medianSeconds: number | null; maxSeconds: number | null; neverDelivered: number };
  /** How many frames are on the air on average, and the share of the time that a node sends. */
  channelUse: { load: number | null; meanDutyCycle: number | null; maxDutyCycle: number | null };
  energy: { meanMilliwatts: number | null; millijoules: ByPowerState; millijoulesPerDelivery: number | null };
  /** What stacks handed to the application and was not counted. */
  badDeliveries: { corrupt: number; forged: number; misplaced: number; duplicate: number };
  /** The messages that unicasts took over the same link in the same direction twice, on one path. */
  loopedMessages: number;
  /** The first 10,000. */
  undelivered: Undelivered[];
  /** The hops that delivered messages took. */
  routes: { from: string; to: string; messages: number }[];
  /** By the window in which the messages were made. */
  deliveryTimeline: { fromSeconds: number; generated: number; delivered: number }[];
  airtimeTimeline: AirtimeWindow[];
  /** Over the nodes that reported each name. A sum beyond ±1.8e308 is infinite, which JSON saves as null. */
  reported: Record<string, { nodes: number; mean: number; min: number; max: number; sum: number }>;
  perNode: NodeResult[];
}
