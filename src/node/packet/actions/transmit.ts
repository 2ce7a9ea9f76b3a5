/** Putting frames on the air, and what follows. */

import type { SendStatus } from '../../../contracts/stack/stack.js';
import { EVERYONE, type Header } from '../../../radios/frames/framing.js';
import type { PacketRadio } from '../../../radios/radio.js';
import type { PacketNode, QueuedFrame, Wake } from '../state.js';

type Acks = NonNullable<PacketRadio['mac']['acks']>;

const NO_PAYLOAD = new Uint8Array(0);
const UNADDRESSED = { to: EVERYONE, isAck: false, wantsAck: false };

export const owesAck = ({ context: node }: Wake): boolean => node.owedAck !== undefined;
export const hasRawFrame = ({ context: node }: Wake): boolean => node.rawFrame !== undefined;
export const wantsAck = ({ context: node }: Wake): boolean => node.queue[0].header.wantsAck;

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

export function sendRaw({ context: node }: Wake): void {
  const bytes = node.rawFrame as Uint8Array;
  transmit(node, bytes, addresseeOf(node, bytes));
}

/** A stack that filters in software still has its hops counted, if its frames bear the standard's header and true addresses. */
function addresseeOf({ address, mode, platform }: PacketNode, bytes: Uint8Array): typeof UNADDRESSED {
  const { radio, nodeCount } = platform.settings;
  const header = radio.framing.read(bytes);
  if (!header || mode.readsHeaders) return header ?? UNADDRESSED;
  const { from, to, isAck } = header;
  const isTrue = radio.framing.isStandard && !isAck && from === address && to !== address && to < nodeCount;
  return isTrue ? { ...UNADDRESSED, to } : UNADDRESSED;
}

export function finishRaw({ context: node }: Wake): void {
  node.rawFrame = undefined;
  node.stack.call('onRawSent');
}

export function awaitAck({ context: node }: Wake): void {
  node.deadlineSlot = node.slot + (node.platform.settings.radio.mac.acks as Acks).waitSlots;
}

/** The frame stays at the head of the queue while it has retries left. */
export function missAck({ context: node }: Wake): void {
  if (node.queue[0].attempts > (node.platform.settings.radio.mac.acks as Acks).maxRetries) finish(node, 'noAck');
}

export function succeed({ context: node }: Pick<Wake, 'context'>): void {
  node.spacedUntilSlot = node.slot + node.platform.settings.radio.mac.spaceSlots(node.queue[0].bytes.length);
  finish(node, 'succeeded');
}

export function finish(node: PacketNode, status: SendStatus): void {
  const { header, payload, attempts } = node.queue.shift() as QueuedFrame;
  node.deadlineSlot = Number.POSITIVE_INFINITY;
  node.platform.log.finished(node.address, status, payload);
  node.stack.call('onSent', { to: header.to, status, attempts, bytes: payload });
}

/** The state lasts through the turnaround and the frame. */
function transmit(node: PacketNode, bytes: Uint8Array, { to, isAck, wantsAck }: typeof UNADDRESSED): void {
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
