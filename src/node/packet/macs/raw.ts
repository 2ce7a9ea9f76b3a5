/** The raw radio sends a stack's own bytes at once. A stack may do so at any time, so this runs beside every MAC. */

import { EVERYONE } from '../../../radios/frames/framing.js';
import { owesAck, transmit } from '../actions/transmit.js';
import { isRenamed } from '../chip-addresses.js';
import type { PacketNode, RawFrameToSend, Wake } from '../state.js';
import type { MacState } from './mac.js';
import { holdsTimedFrame } from './timed.js';

const UNADDRESSED = { to: EVERYONE, isAck: false, wantsAck: false };

export const sendingRaw: MacState = {
  entry: sendRaw,
  on: { DEADLINE: { target: 'listening', actions: finishRaw } },
};

/** An acknowledgement or a raw frame does not wait for the channel. These go first in a state that may be cut short. */
export const urgent = [
  { guard: holdsTimedFrame, target: 'holdingRaw' },
  { guard: owesAck, target: 'acknowledging' },
  { guard: ({ context: node }: Wake) => node.rawFrame !== undefined, target: 'sendingRaw' },
];

function sendRaw({ context: node }: Wake): void {
  const { bytes, tuning, startSlot } = node.rawFrame as RawFrameToSend;
  transmit(node, bytes, addresseeOf(node, bytes), tuning, startSlot);
}

function finishRaw({ context: node }: Wake): void {
  node.rawFrame = undefined;
  node.stack.call('onRawSent', { isLate: false });
}

/** A stack that filters in software still has its hops counted, if its frames bear the standard's header and true addresses. */
function addresseeOf(node: PacketNode, bytes: Uint8Array): typeof UNADDRESSED {
  const { address, mode, platform } = node;
  const { radio, nodeCount } = platform.settings;
  const header = radio.framing.read(bytes);
  if (header && isRenamed(node)) return { ...UNADDRESSED, wantsAck: header.wantsAck };
  if (!header || mode.readsHeaders) return header ?? UNADDRESSED;
  const { from, to, isAck } = header;
  const isTrue = radio.framing.isStandard && !isAck && from === address && to !== address && to < nodeCount;
  return isTrue ? { ...UNADDRESSED, to } : UNADDRESSED;
}
