import { isRenamed } from './chip-addresses.js';
import type { PacketNode } from './state.js';
import { unreadySlots } from './tuner.js';

/** Tells the radio whether to listen, and whether to filter by address. */
export function switchRadio(node: PacketNode): void {
  const { address, isAsleep, mode, platform } = node;
  const hearsAll = mode.overhears || (mode.isRaw && (!mode.readsHeaders || isRenamed(node)));
  const state = isAsleep ? 'asleep' : 'listening';
  platform.requests.add({ type: 'switch', node: address, delaySlots: unreadySlots(node), state, hearsAll });
}
