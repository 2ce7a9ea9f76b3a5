/** Putting frames on the air, and what follows. */

import type { Train } from '../../../contracts/batches/primitives.js';
import type { SendStatus } from '../../../contracts/stack/stack.js';
import { EVERYONE, type Header } from '../../../radios/frames/framing.js';
import type { Tuning } from '../../../radios/tuning.js';
import { isRenamed } from '../chip-addresses.js';
import { spendAirtime } from '../duty-cycle.js';
import type { PacketNode, QueuedFrame, Wake } from '../state.js';
import { ackTuningOf, borrowRadio, unreadySlots } from '../tuner.js';

const NO_PAYLOAD = new Uint8Array(0);

export const owesAck = ({ context: node }: Wake): boolean => node.owedAck !== undefined;
export const hasFrame = ({ context: node }: Wake): boolean => node.queue.length > 0;
export const wantsAck = ({ context: node }: Wake): boolean => node.queue[0].header.wantsAck;

export function sense({ context: node }: Wake): void {
  borrowRadio(node, node.queue[0].tuning);
  node.platform.requests.add({ type: 'sense', node: node.address, delaySlots: unreadySlots(node) });
}

export function sendFrame({ context: node }: Wake): void {
  const [frame] = node.queue;
  frame.attempts++;
  transmit(node, frame.bytes, frame.header, frame.tuning);
}

export function sendAck({ context: node }: Wake): void {
  transmit(node, ackBytesOf(node), ackHeaderOf(node), ackTuningOf(node));
  node.owedAck = undefined;
}

export function ackBytesOf(node: PacketNode): Uint8Array {
  const { framing } = node.platform.settings.radio;
  return framing.seal(framing.write(ackHeaderOf(node), NO_PAYLOAD));
}

function ackHeaderOf(node: PacketNode): Header {
  const { from, sequence } = node.owedAck as Header;
  return {
    isAck: true,
    from: node.address,
    to: node.mode.isRaw && isRenamed(node) ? EVERYONE : from,
    sequence,
    wantsAck: false,
  };
}

export function finish(node: PacketNode, status: SendStatus): void {
  const { header, payload, attempts, ack } = node.queue.shift() as QueuedFrame;
  node.deadlineSlot = Number.POSITIVE_INFINITY;
  node.platform.log.finished(node.address, status, payload, header.wantsAck);
  node.stack.call('onSent', { to: header.to, status, attempts, bytes: payload, ...ack });
}

/** The state lasts through the turnaround and the frame, which starts no sooner than `soonestSlot`. */
export function transmit(
  node: PacketNode,
  bytes: Uint8Array,
  { to, isAck, wantsAck, train }: Pick<Header, 'to' | 'isAck' | 'wantsAck'> & { train?: Train },
  tuning: Tuning = node.tuning,
  soonestSlot = 0,
): void {
  const { phy, mac } = node.platform.settings.radio;
  borrowRadio(node, tuning);
  const delaySlots = Math.max(0, Math.max(node.readySlot, soonestSlot) - node.slot - phy.turnaroundSlots);
  const airtimeSlots = phy.airtimeSlots(tuning, bytes.length);
  const ackWaitSlots = wantsAck ? (mac.acks?.waitSlots ?? 0) : 0;
  node.deadlineSlot = node.slot + delaySlots + phy.turnaroundSlots + airtimeSlots;
  spendAirtime(node, node.slot + delaySlots, airtimeSlots);
  node.platform.requests.add({
    type: 'transmit',
    node: node.address,
    delaySlots,
    bytes,
    to,
    isAck,
    wantsAck,
    ackWaitSlots,
    tuning,
    train,
  });
}
