import { isSameBand, type Tuning } from '../../radios/tuning.js';
import type { PacketNode, Wake } from './state.js';

/** The slots until the radio has woken and settled on its band. */
export const unreadySlots = (node: PacketNode): number => Math.max(0, node.readySlot - node.slot);

/** Puts the radio on a tuning's band. That takes time, unless it is there already. */
export function steer(node: PacketNode, tuning: Tuning, settleSlots = node.platform.settings.retuneSlots): void {
  if (tuning === node.band || isSameBand(tuning, node.band)) return;
  node.band = tuning;
  node.readySlot = Math.max(node.readySlot, node.slot + settleSlots);
  node.platform.requests.add({ type: 'tune', node: node.address, tuning, delaySlots: unreadySlots(node) });
}

/** For one frame, from its carrier sense to its acknowledgement. */
export function borrowRadio(node: PacketNode, tuning: Tuning): void {
  node.isBorrowed = true;
  steer(node, tuning);
}

export function returnRadio({ context: node }: Wake): void {
  node.isBorrowed = false;
  followTuning(node);
}

/** The radio takes the stack's tuning as soon as no frame needs it. */
export function followTuning(node: PacketNode): void {
  const isNeeded = node.isBorrowed || node.owedAck || (node.rawFrame && node.rawFrame.startSlot === undefined);
  if (!isNeeded) steer(node, node.tuning);
}

/** An acknowledgement goes on the band of its frame, at the node's own power. */
export function ackTuningOf({ tuning, band }: PacketNode): Tuning {
  return isSameBand(tuning, band) ? tuning : { ...band, txPowerDbm: tuning.txPowerDbm };
}

/** The slots from now to the soonest start of a frame. Waking, retuning and turning around run side by side. */
export function leadSlots(node: PacketNode, tuning: Tuning): number {
  const { radio, wakeSlots, retuneSlots } = node.platform.settings;
  const settleSlots = isSameBand(tuning, node.band) ? 0 : retuneSlots;
  return Math.max(radio.phy.turnaroundSlots, unreadySlots(node), node.isAsleep ? wakeSlots : 0, settleSlots);
}
