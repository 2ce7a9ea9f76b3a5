import type { PacketNode } from './state.js';

/** Tells the radio whether to listen, and whether to filter by address. */
export function switchRadio({ address, isAsleep, mode, platform }: PacketNode): void {
  const hearsAll = mode.overhears || (mode.isRaw && !mode.readsHeaders);
  platform.requests.add({ type: 'switch', node: address, state: isAsleep ? 'asleep' : 'listening', hearsAll });
}
