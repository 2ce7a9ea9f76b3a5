/** A raw frame that waits for its time. The radio listens or sleeps meanwhile, and the MAC's frames wait behind it. */

import { fallAsleep, wakeUp } from '../actions/power.js';
import { ackBytesOf, owesAck } from '../actions/transmit.js';
import { noteLate } from '../note-late.js';
import type { PacketNode, RawFrameToSend, Wake } from '../state.js';
import { ackTuningOf, leadSlots, returnRadio } from '../tuner.js';
import type { MacState } from './mac.js';

type TimedFrame = Required<RawFrameToSend>;

export const holdsTimedFrame = ({ context: node }: Wake): boolean => node.rawFrame?.startSlot !== undefined;

const isWokenAgain = ({ context: node }: Wake): boolean => node.isAsleep && node.mode.isOn;
const mayDoze = ({ context: node }: Wake): boolean =>
  !node.isAsleep && !node.mode.isOn && node.slot < dueSlot(node, true);
const hasTimeForAck = (wake: Wake): boolean =>
  owesAck(wake) && ackEndSlot(wake.context) <= dueSlot(wake.context, false);

/** `listening` leads straight back here, with a new deadline. */
export const holdingRaw: MacState = {
  entry: [returnRadio, setDeadline],
  always: [
    { guard: hasTimeForAck, target: 'acknowledging' },
    { guard: owesAck, target: 'listening', actions: skipAck },
    { guard: isWokenAgain, target: 'listening', actions: wakeUp },
    { guard: mayDoze, target: 'listening', actions: fallAsleep },
  ],
  on: {
    DEADLINE: [
      { guard: isLate, target: 'listening', actions: [wakeIfAsleep, giveUp] },
      { target: 'sendingRaw', actions: wakeIfAsleep },
    ],
  },
};

/** When the radio must begin, whatever band the stack puts it on until then. */
function dueSlot({ rawFrame, platform }: PacketNode, isAsleep: boolean): number {
  const { radio, wakeSlots, retuneSlots } = platform.settings;
  return (
    (rawFrame as TimedFrame).startSlot - Math.max(radio.phy.turnaroundSlots, retuneSlots, isAsleep ? wakeSlots : 0)
  );
}

function setDeadline({ context: node }: Wake): void {
  node.deadlineSlot = Math.max(node.slot, dueSlot(node, node.isAsleep));
}

function ackEndSlot(node: PacketNode): number {
  const { phy } = node.platform.settings.radio;
  return node.slot + phy.turnaroundSlots + phy.airtimeSlots(ackTuningOf(node), ackBytesOf(node).length);
}

function skipAck({ context: node }: Wake): void {
  node.owedAck = undefined;
}

function wakeIfAsleep(wake: Wake): void {
  if (wake.context.isAsleep) wakeUp(wake);
}

/** An exchange of the MAC that was under way has taken its time. */
function isLate({ context: node }: Wake): boolean {
  const { tuning, startSlot } = node.rawFrame as TimedFrame;
  return node.slot + leadSlots(node, tuning) > startSlot;
}

function giveUp({ context: node }: Wake): void {
  const { tuning, startSlot } = node.rawFrame as TimedFrame;
  node.rawFrame = undefined;
  noteLate(node, node.clock.nowUs(startSlot), node.slot + leadSlots(node, tuning));
  node.stack.call('onRawSent', { isLate: true });
}
