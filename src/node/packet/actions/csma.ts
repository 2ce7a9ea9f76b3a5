/** Unslotted CSMA-CA for the frame at the head of the queue. */

import type { PacketNode, Wake } from '../state.js';
import { finish } from './transmit.js';

export const hasFrame = ({ context: node }: Wake): boolean => node.queue.length > 0;
export const sensesCarrier = ({ context: node }: Wake): boolean => node.platform.settings.sensesCarrier;
export const mayBackOffAgain = ({ context: node }: Wake): boolean =>
  node.backoffs < node.platform.settings.radio.mac.maxBackoffs;

/** Without carrier sense a first attempt goes at once, as in ALOHA. A retry still waits, or it would collide again. */
export function startCsma({ context: node }: Wake): void {
  const waits = node.platform.settings.sensesCarrier || node.queue[0].attempts > 0;
  node.backoffs = 0;
  node.deadlineSlot = Math.max(node.slot, node.spacedUntilSlot, node.restsUntilSlot) + (waits ? backoffSlots(node) : 0);
}

export function backOff({ context: node }: Wake): void {
  node.backoffs++;
  node.deadlineSlot = node.slot + backoffSlots(node);
}

export function sense({ context: node }: Wake): void {
  node.platform.requests.add({ type: 'sense', node: node.address });
}

export function giveUpOnBusyChannel({ context: node }: Wake): void {
  finish(node, 'channelBusy');
}

/** A uniform 0 to 2^BE − 1 periods. */
function backoffSlots(node: PacketNode): number {
  const { periodSlots, minExponent, maxExponent } = node.platform.settings.radio.mac;
  return periodSlots * Math.floor(node.macStream.uniform() * 2 ** Math.min(minExponent + node.backoffs, maxExponent));
}
