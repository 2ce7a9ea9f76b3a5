/** 802.11's distributed coordination function, without RTS. The radio counts the backoff down, and keeps the NAV. */

import type { Header } from '../../../radios/frames/framing.js';
import type { DcfTimings } from '../../../radios/macs/dcf.js';
import { fallAsleep, maySleep } from '../actions/power.js';
import { learnFromAck } from '../actions/receive.js';
import { ackBytesOf, finish, hasFrame, owesAck, sendFrame, transmit, wantsAck } from '../actions/transmit.js';
import type { FrameHeard, PacketNode, Wake } from '../state.js';
import { ackTuningOf, borrowRadio } from '../tuner.js';
import type { Mac } from './mac.js';
import { urgent } from './raw.js';

interface Dcf {
  readonly timings: DcfTimings;
  /** The standard's CW. */
  window: number;
}

export const dcf: Mac<DcfTimings, Dcf> = {
  powerOn: (timings) => ({ timings, window: timings.minWindow }),
  states: {
    listening: {
      always: [
        ...urgent,
        { guard: hasFrame, target: 'backingOff', actions: contend },
        { guard: maySleep, target: 'asleep', actions: fallAsleep },
      ],
    },
    backingOff: {
      always: urgent,
      on: { CHANNEL_CLEAR: { target: 'sending', actions: [chooseRate, writeHeader, sendFrame] } },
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
        RECEIVER_IDLE: { target: 'listening', actions: missAck },
      },
    },
    acknowledging: { entry: sendAckAfterSifs, on: { DEADLINE: { target: 'listening' } } },
  },
};

/** The draw counts only if the last backoff has run out, and the medium has not been idle for DIFS. */
function contend({ context: node }: Wake<Dcf>): void {
  borrowRadio(node, node.queue[0].tuning);
  node.deadlineSlot = Number.POSITIVE_INFINITY;
  node.platform.requests.add({ type: 'contend', node: node.address, periods: drawPeriods(node) });
}

/** A broadcast has no answer to learn from, and a rate that the stack has set stands. */
function isRateOurs({ queue: [frame] }: PacketNode): boolean {
  return frame.header.wantsAck && frame.chosen.rateMbps === undefined;
}

function chooseRate({ context: node }: Wake): void {
  const [frame] = node.queue;
  const rateMbps = isRateOurs(node) ? node.ratePicker?.choose(frame) : undefined;
  if (rateMbps !== undefined && rateMbps !== frame.tuning.rateMbps) frame.tuning = { ...frame.tuning, rateMbps };
}

/** The duration follows the rate, and a retry says that it is one. */
function writeHeader({ context: node }: Wake<Dcf>): void {
  const [frame] = node.queue;
  const { header, payload, tuning, attempts } = frame;
  const { framing } = node.platform.settings.radio;
  if (!header.wantsAck) return;
  header.isRetry = attempts > 0;
  header.reservedSlots = node.mac.timings.answerSlots(tuning);
  frame.bytes = framing.seal(framing.write(header, payload));
}

function awaitAck({ context: node }: Wake<Dcf>): void {
  node.platform.requests.add({ type: 'awaitAnswer', node: node.address, slots: node.mac.timings.acks.waitSlots });
}

function isOurAck({ context: node, event }: Wake): boolean {
  const header = node.platform.settings.radio.framing.read((event as FrameHeard).bytes);
  return header?.isAck === true && header.to === node.address;
}

function succeed({ context: node }: Wake<Dcf>): void {
  endAttempt(node, true, node.mac.timings.minWindow);
  finish(node, 'succeeded');
}

/** The frame stays at the head of the queue while it has retries left. */
function missAck({ context: node }: Wake<Dcf>): void {
  const { minWindow, maxWindow, acks } = node.mac.timings;
  const givesUp = node.queue[0].attempts > acks.maxRetries;
  endAttempt(node, false, givesUp ? minWindow : Math.min(2 * node.mac.window + 1, maxWindow));
  if (givesUp) finish(node, 'noAck');
}

/** A new backoff counts down after every attempt, even with nothing more to send. */
function endAttempt(node: PacketNode<Dcf>, isAcknowledged: boolean, window: number): void {
  const [{ header, tuning }] = node.queue;
  if (isRateOurs(node)) node.ratePicker?.attempted(header.to, tuning.rateMbps as number, isAcknowledged);
  node.mac.window = window;
  node.platform.requests.add({ type: 'backOff', node: node.address, periods: drawPeriods(node) });
}

function drawPeriods({ mac, macStream }: PacketNode<Dcf>): number {
  return Math.floor(macStream.uniform() * (mac.window + 1));
}

/** The event is the frame that it answers. */
function sendAckAfterSifs({ context: node, event }: Wake<Dcf>): void {
  const { ackRateMbps, sifsSlots } = node.mac.timings;
  const { channel, txPowerDbm } = ackTuningOf(node);
  const tuning = { channel, txPowerDbm, rateMbps: ackRateMbps((event as FrameHeard).tuning.rateMbps as number) };
  const addressee = { to: (node.owedAck as Header).from, isAck: true, wantsAck: false };
  transmit(node, ackBytesOf(node), addressee, tuning, node.slot + sifsSlots);
  node.owedAck = undefined;
}
