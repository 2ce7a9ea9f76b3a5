/** Low-power listening. The radio checks the channel by itself while the node sleeps, also through its backoffs. */

import { type LowPowerTimings, lastCopyAfterSlots } from '../../../radios/macs/low-power.js';
import type { Tuning } from '../../../radios/tuning.js';
import { fallAsleep, wakeUp } from '../actions/power.js';
import { isOurAck, learnFromAck } from '../actions/receive.js';
import { finish, hasFrame, owesAck, sense, transmit, wantsAck } from '../actions/transmit.js';
import { dutyFreeSlot } from '../duty-cycle.js';
import type { PacketNode, Wake } from '../state.js';
import { switchRadio } from '../switch-radio.js';
import { leadSlots } from '../tuner.js';
import { backoffSlots, type Csma, mayBackOffAgain, missAck, sensesCarrier, succeed } from './csma.js';
import type { Mac } from './mac.js';
import { urgent } from './raw.js';

interface LowPower extends Csma {
  readonly timings: LowPowerTimings;
  readonly phaseSlot: number;
  /** When the first frame of the queue is tried, once that has been drawn. */
  dueSlot: number | undefined;
  /** The band that the sleeping radio checks, if its stack wants it on. */
  checkedBand: Tuning | undefined;
  hasSensedOnce: boolean;
  train: { firstSlot: number; isLast: boolean };
}
type Step = Wake<LowPower>;

/** Assumed: after a busy channel or a lost attempt, a node waits up to 2, then 4, then 8 times as long as a frame can take. */
const MAX_EXPONENT = 3;

/** A stack on the raw radio has a MAC of its own. */
const maySleep = ({ context: { mode, ownRadio } }: Step): boolean =>
  !mode.isOn || !(mode.isRaw || ownRadio?.staysAwake);
const maySleepUntilDue = (step: Step): boolean => maySleep(step) && step.context.deadlineSlot > step.context.slot;
const sensesAgain = ({ context: { mac } }: Step): boolean => mac.timings.train !== undefined && !mac.hasSensedOnce;
const hasCopiesLeft = ({ context: { mac } }: Step): boolean => !mac.train.isLast;
const isAckComing = (step: Step): boolean => wantsAck(step) && step.context.registers.isReceiving;
const bandToCheck = ({ mode, band }: PacketNode): Tuning | undefined => (mode.isOn ? band : undefined);

function isDisturbed(step: Step): boolean {
  const { context: node } = step;
  const hasNewFrame = node.rawFrame !== undefined || (hasFrame(step) && node.mac.dueSlot === undefined);
  return hasNewFrame || !maySleep(step) || bandToCheck(node) !== node.mac.checkedBand;
}

export const lowPower: Mac<LowPowerTimings, LowPower> = {
  powerOn: (timings, { macStream }) => ({
    timings,
    phaseSlot: Math.floor(macStream.uniform() * timings.intervalSlots),
    backoffs: 0,
    spacedUntilSlot: 0,
    dueSlot: undefined,
    checkedBand: undefined,
    hasSensedOnce: false,
    train: { firstSlot: 0, isLast: true },
  }),
  states: {
    listening: {
      always: [
        ...urgent,
        { guard: hasFrame, target: 'backingOff', actions: awaitTurn },
        { guard: maySleep, target: 'asleep' },
      ],
    },
    asleep: {
      entry: [fallAsleep, startChecks],
      always: { guard: isDisturbed, target: 'listening', actions: wakeUp },
      on: {
        CHANNEL_BUSY: { target: 'receiving', actions: stayOn },
        DEADLINE: { target: 'listening', actions: wakeUp },
      },
    },
    receiving: { entry: awaitFrame, always: urgent, on: { RECEIVER_IDLE: { target: 'listening' } } },
    backingOff: {
      always: [...urgent, { guard: maySleepUntilDue, target: 'asleep' }],
      on: {
        DEADLINE: [
          { guard: sensesCarrier, target: 'sensing', actions: senseFirst },
          { target: 'sending', actions: startTrain },
        ],
      },
    },
    // What keeps the channel busy may be a frame for this node.
    sensing: {
      always: urgent,
      on: {
        CHANNEL_CLEAR: [
          { guard: sensesAgain, actions: senseAgain },
          { target: 'sending', actions: startTrain },
        ],
        CHANNEL_BUSY: [
          { guard: mayBackOffAgain, target: 'receiving', actions: backOff },
          { target: 'receiving', actions: giveUp },
        ],
      },
    },
    sending: {
      on: {
        DEADLINE: [
          { guard: isAckComing, target: 'awaitingAck', actions: awaitAck },
          { guard: hasCopiesLeft, actions: sendCopy },
          { guard: wantsAck, target: 'listening', actions: missAck },
          { target: 'listening', actions: succeed },
        ],
      },
    },
    awaitingAck: {
      always: { guard: owesAck, target: 'acknowledging', actions: missAck },
      on: {
        FRAME_HEARD: { guard: isOurAck, target: 'listening', actions: [learnFromAck, succeed] },
        DEADLINE: [
          { guard: hasCopiesLeft, target: 'sending', actions: sendCopy },
          { target: 'listening', actions: missAck },
        ],
      },
    },
  },
};

function startChecks({ context: node }: Step): void {
  const { settings, requests } = node.platform;
  node.mac.checkedBand = bandToCheck(node);
  if (!node.mac.checkedBand) return;
  const onSlots = settings.wakeSlots + settings.radio.phy.senseSlots(node.band);
  requests.add({ type: 'check', node: node.address, phaseSlot: node.mac.phaseSlot, onSlots });
}

/** The check has woken the radio already. */
function stayOn({ context: node }: Step): void {
  node.isAsleep = false;
  switchRadio(node);
}

/** For as long as the next copy, or the end of a preamble, can take to come. */
function awaitFrame({ context: { address, band, mac, platform } }: Step): void {
  const { phy } = platform.settings.radio;
  const { train } = mac.timings;
  const slots = train ? phy.airtimeSlots(band, phy.maxFrameBytes) + train.gapSlots : phy.lockDelaySlots(band);
  platform.requests.add({ type: 'awaitFrame', node: address, slots: slots + 1 });
}

/** The turn outlasts whatever the node receives or acknowledges meanwhile. */
function awaitTurn(step: Step): void {
  const { context: node } = step;
  const [{ tuning, bytes, attempts }] = node.queue;
  const freeSlot = Math.max(node.slot, node.mac.spacedUntilSlot, dutyFreeSlot(node, tuning, bytes.length));
  if (node.mac.dueSlot === undefined) {
    node.mac.backoffs = 0;
    node.mac.dueSlot =
      freeSlot + (attempts > 0 ? longBackoffSlots(node) : sensesCarrier(step) ? backoffSlots(node) : 0);
  }
  node.deadlineSlot = Math.max(freeSlot, node.mac.dueSlot);
}

function backOff({ context: node }: Step): void {
  node.mac.backoffs++;
  node.mac.dueSlot = node.slot + longBackoffSlots(node);
}

function longBackoffSlots({ mac, macStream, platform, queue: [frame] }: PacketNode<LowPower>): number {
  const airtimeSlots = platform.settings.radio.phy.airtimeSlots(frame.tuning, frame.bytes.length);
  const frames = 2 ** Math.min(mac.backoffs + frame.attempts, MAX_EXPONENT);
  return Math.floor(macStream.uniform() * frames * Math.max(mac.timings.intervalSlots, airtimeSlots));
}

function giveUp({ context: node }: Step): void {
  node.mac.dueSlot = undefined;
  finish(node, 'channelBusy');
}

function senseFirst(step: Step): void {
  step.context.mac.hasSensedOnce = false;
  sense(step);
}

function senseAgain({ context: { address, band, mac, platform } }: Step): void {
  const delaySlots = (mac.timings.train?.senseSpacingSlots ?? 0) - platform.settings.radio.phy.senseSlots(band);
  mac.hasSensedOnce = true;
  platform.requests.add({ type: 'sense', node: address, delaySlots });
}

function startTrain(step: Step): void {
  const { context: node } = step;
  const [frame] = node.queue;
  frame.attempts++;
  node.mac.dueSlot = undefined;
  node.mac.train.firstSlot = node.slot + leadSlots(node, frame.tuning);
  sendCopy(step);
}

/** The state lasts until the radio must turn around for the next copy. By then an acknowledgement has begun. */
function sendCopy({ context: node }: Step): void {
  const { timings, train } = node.mac;
  const [{ bytes, header, tuning }] = node.queue;
  train.isLast = node.slot + leadSlots(node, tuning) >= train.firstSlot + lastCopyAfterSlots(timings);
  transmit(node, bytes, { ...header, train: timings.train && { ...train } }, tuning);
  if (header.wantsAck || !train.isLast) node.deadlineSlot += listenSlots(node);
}

function awaitAck({ context: node }: Step): void {
  node.deadlineSlot = node.slot + (node.mac.timings.acks?.waitSlots ?? 0) - listenSlots(node);
}

function listenSlots({ mac, platform }: PacketNode<LowPower>): number {
  return (mac.timings.train?.gapSlots ?? 0) - platform.settings.radio.phy.turnaroundSlots;
}
