/** The header that stands before an 802.15.4 frame in a pcap file: the 802.15.4 TAP, version 0. */

import type { Tuning } from '../tuning.js';

export const LINKTYPE_IEEE802_15_4_TAP = 283;

const HEADER_BYTES = 20;
const [FCS_TYPE, CHANNEL_ASSIGNMENT] = [0, 3];
const CRC_16 = 1;

/** Each field is a type and a length of 16 bits, and a value that is padded to four bytes. The channel page is 0. */
export function wpanTapHeader({ channel }: Tuning): Uint8Array {
  const fields = [
    [0, 0, HEADER_BYTES, 0],
    [FCS_TYPE, 0, 1, 0, CRC_16, 0, 0, 0],
    [CHANNEL_ASSIGNMENT, 0, 3, 0, channel, 0, 0, 0],
  ];
  return Uint8Array.from(fields.flat());
}
