/** The header that stands before a LoRa frame in a pcap file: LoRaTap, version 0. */

import type { Tuning } from '../tuning.js';

export const LINKTYPE_LORATAP = 270;

const HEADER_BYTES = 15;
/** The default link budget's band. Channels lie 200 kHz apart, as LoRaWAN's do there, or farther if they are wider. */
const FIRST_CHANNEL_HZ = 868_100_000;
const CHANNEL_SPACING_HZ = 200_000;
const BANDWIDTH_STEP_HZ = 125_000;
const LEAST_LEVEL_DBM = -139;
const PRIVATE_SYNC_WORD = 0x12;

/**
 * A capture has no listener, so the levels are the sender's power. The format counts the packet's level in whole dB only
 * while the SNR is not negative, so that is left at 0. A bandwidth that is no whole number of steps is 0, for unknown.
 */
export function loraTapHeader(bandwidthHz: number, { channel, spreadingFactor = 0, txPowerDbm }: Tuning): Uint8Array {
  const header = new Uint8Array(HEADER_BYTES);
  const fields = new DataView(header.buffer);
  const steps = bandwidthHz / BANDWIDTH_STEP_HZ;
  const level = Math.min(Math.max(Math.round(txPowerDbm - LEAST_LEVEL_DBM), 0), 254);
  fields.setUint16(2, HEADER_BYTES);
  fields.setUint32(4, FIRST_CHANNEL_HZ + channel * Math.max(CHANNEL_SPACING_HZ, bandwidthHz));
  header.set([Number.isInteger(steps) ? steps : 0, spreadingFactor, level, level, level, 0, PRIVATE_SYNC_WORD], 8);
  return header;
}
