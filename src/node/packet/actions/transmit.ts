/** Putting frames on the air, and what follows. */

import type { SendStatus } from '../../../contracts/stack/stack.js';
import type { Header } from '../../../radios/frames/framing.js';
import type { PacketNode, QueuedFrame, Wake } from '../state.js';

const NO_PAYLOAD = new Uint8Array(0);

export const owesAck = ({ context: node }: Wake): boolean => node.owedAck !== undefined;
export const hasFrame = ({ context: node }: Wake): boolean => node.queue.length > 0;
export const wantsAck = ({ context: node }: Wake): boolean => node.queue[0].header.wantsAck;

export function sense({ context: node }: Wake): void {
  node.platform.requests.add({ type: 'sense', node: node.address });
}

export function sendFrame({ context: node }: Wake): void {
  const [frame] = node.queue;
  frame.attempts++;
  transmit(node, frame.bytes, frame.header);
}

export function sendAck({ context: node }: Wake): void {
  const { framing } = node.platform.settings.radio;
  const { from, sequence } = node.owedAck as Header;
  const header = { isAck: true, from: node.address, to: from, sequence, wantsAck: false };
  node.owedAck = undefined;
  transmit(node, framing.seal(framing.write(header, NO_PAYLOAD)), header);
}

export function finish(node: PacketNode, status: SendStatus): void {
  const { header, payload, attempts, ack } = node.queue.shift() as QueuedFrame;
  node.deadlineSlot = Number.POSITIVE_INFINITY;
  node.platform.log.finished(node.address, status, payload);
  node.stack.call('onSent', { to: header.to, status, attempts, bytes: payload, ...ack });
}

/** The state lasts through the turnaround and the frame. */
export function transmit(
  node: PacketNode,
  bytes: Uint8Array,
  { to, isAck, wantsAck }: Pick<Header, 'to' | 'isAck' | 'wantsAck'>,
): void {
  const { phy, mac, tuning } = node.platform.settings.radio;
  const airtimeSlots = phy.airtimeSlots(tuning, bytes.length);
  const ackWaitSlots = wantsAck ? (mac.acks?.waitSlots ?? 0) : 0;
  node.deadlineSlot = node.slot + phy.turnaroundSlots + airtimeSlots;
  node.restsUntilSlot = node.slot + Math.ceil(airtimeSlots / mac.dutyCycle);
  node.platform.requests.add({
    type: 'transmit',
    node: node.address,
    bytes,
    to,
    isAck,
    wantsAck,
    ackWaitSlots,
    tuning,
  });
}
