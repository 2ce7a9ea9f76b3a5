/** Unslotted CSMA-CA, with retries. It starts over after an urgent frame. */

import type { CsmaTimings } from '../../../radios/macs/csma.js';
import { fallAsleep, mayRest, maySleep, rest } from '../actions/power.js';
import { isOurAck, learnFromAck } from '../actions/receive.js';
import { finish, hasFrame, owesAck, sendFrame, sense, wantsAck } from '../actions/transmit.js';
import { dutyFreeSlot } from '../duty-cycle.js';
import type { PacketNode, Wake } from '../state.js';
import type { Mac } from './mac.js';
import { urgent } from './raw.js';

export interface Csma {
  readonly timings: Omit<CsmaTimings, 'kind'>;
  /** The standard's NB. */
  backoffs: number;
  /** The end of the pause after a success. */
  spacedUntilSlot: number;
}
type Acks = NonNullable<CsmaTimings['acks']>;

export const sensesCarrier = ({ context: node }: Wake): boolean => node.platform.settings.sensesCarrier;
export const mayBackOffAgain = ({ context: { mac } }: Wake<Csma>): boolean => mac.backoffs < mac.timings.maxBackoffs;

const restIfIdle = { guard: mayRest, target: 'asleep', actions: rest };

export const csma: Mac<CsmaTimings, Csma> = {
  powerOn: (timings, node) => node.mac ?? { timings, backoffs: 0, spacedUntilSlot: 0 },
  states: {
    listening: {
      always: [
        ...urgent,
        restIfIdle,
        { guard: hasFrame, target: 'backingOff', actions: startAttempt },
        { guard: maySleep, target: 'asleep', actions: fallAsleep },
      ],
    },
    backingOff: {
      always: [...urgent, restIfIdle],
      on: {
        DEADLINE: [
          { guard: sensesCarrier, target: 'sensing', actions: sense },
          { target: 'sending', actions: sendFrame },
        ],
      },
    },
    sensing: {
      always: urgent,
      on: {
        CHANNEL_CLEAR: { target: 'sending', actions: sendFrame },
        CHANNEL_BUSY: [
          { guard: mayBackOffAgain, target: 'backingOff', actions: backOff },
          { target: 'listening', actions: ({ context: node }) => finish(node, 'channelBusy') },
        ],
      },
    },
    sending: {
      on: {
        DEADLINE: [
          { guard: wantsAck, target: 'awaitingAck', actions: awaitAck },
          { target: 'listening', actions: succeed },
        ],
      },
    },
    awaitingAck: {
      always: { guard: owesAck, target: 'acknowledging', actions: missAck },
      on: {
        FRAME_HEARD: { guard: isOurAck, target: 'listening', actions: [learnFromAck, succeed] },
        DEADLINE: { target: 'listening', actions: missAck },
      },
    },
  },
};

/** Without carrier sense a first attempt goes at once, as in ALOHA. A retry still waits, or it would collide again. */
function startAttempt({ context: node }: Wake<Csma>): void {
  const waits = node.platform.settings.sensesCarrier || node.queue[0].attempts > 0;
  const [{ tuning, bytes }] = node.queue;
  const freeSlot = Math.max(node.slot, node.mac.spacedUntilSlot, dutyFreeSlot(node, tuning, bytes.length));
  node.mac.backoffs = 0;
  node.deadlineSlot = freeSlot + (waits ? backoffSlots(node) : 0);
}

function backOff({ context: node }: Wake<Csma>): void {
  node.mac.backoffs++;
  node.deadlineSlot = node.slot + backoffSlots(node);
}

/** A uniform 0 to 2^BE − 1 periods. */
export function backoffSlots({ mac, macStream }: PacketNode<Csma>): number {
  const { periodSlots, minExponent, maxExponent } = mac.timings;
  return periodSlots * Math.floor(macStream.uniform() * (1 << Math.min(minExponent + mac.backoffs, maxExponent)));
}

function awaitAck({ context: node }: Wake<Csma>): void {
  node.deadlineSlot = node.slot + (node.mac.timings.acks as Acks).waitSlots;
}

/** The frame stays at the head of the queue while it has retries left. */
export function missAck({ context: node }: Wake<Csma>): void {
  if (node.queue[0].attempts > (node.mac.timings.acks as Acks).maxRetries) finish(node, 'noAck');
}

export function succeed({ context: node }: Wake<Csma>): void {
  node.mac.spacedUntilSlot = node.slot + node.mac.timings.spaceSlots(node.queue[0].bytes.length);
  finish(node, 'succeeded');
}
