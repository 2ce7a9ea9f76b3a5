import { isStackAck } from '../../../contracts/toolkit/with-acks.js';
import { EVERYONE } from '../../../radios/frames/framing.js';
import type { PacketRadio } from '../../../radios/radio.js';
import type { AirFrame } from './frame.js';

/** Whether this is an acknowledgement of `withAcks`, which stands in on a radio that has none of its own. */
export function carriesStackAck({ to, bytes }: AirFrame, { mac, framing }: PacketRadio): boolean {
  if (mac.acks || to === EVERYONE) return false;
  return isStackAck(bytes.subarray(framing.headerBytes, bytes.length - framing.checksumBytes));
}
