/** IEEE 802.15.4 at 2.4 GHz: O-QPSK at 250 kbit/s. A slot is one symbol. */

import { fromDecibels } from '../../math/radio.js';
import { isSameBand } from '../tuning.js';
import type { Phy } from './phy.js';
import { LINKTYPE_IEEE802_15_4_TAP, wpanTapHeader } from './wpan-tap.js';

const BITS_PER_SYMBOL = 4;
/** Preamble, start delimiter and length. */
const PHY_HEADER_BYTES = 6;
/** As ns-3's LrWpanPhy has it. */
const LOCK_SINR = fromDecibels(-5);
/** Above this SINR the BER is below 1e-25. */
const ERROR_FREE_SINR = 6;
/** What is left of a frame 0, 1, 2, and 3 or more channels away. Assumed, after the AT86RF231's channel rejection. */
const LEAKS = [0, -33, -48, -54].map(fromDecibels);

/** BER = (1/30) Σ over k = 2..16 of (−1)^k C(16, k) exp(20 s (1/k − 1)), with s the SINR. */
export function bitErrorRate(sinr: number): number {
  let sum = 0;
  for (let k = 2, binomial = 120; k <= 16; binomial *= -(16 - k) / ++k)
    sum += binomial * Math.exp(20 * sinr * (1 / k - 1));
  return sum / 30;
}

/** Other frames do the harm of noise with `frameWeight` times their power. */
export const oqpskPhy = (frameWeight: number): Phy => ({
  slotSeconds: 16e-6,
  turnaroundSlots: 12,
  maxFrameBytes: 127,
  measuresSnr: false,
  airtimeSlots: (_, frameBytes) => 2 * (frameBytes + PHY_HEADER_BYTES),
  senseSlots: () => 8,
  canLock: isSameBand,
  interferenceWeight: (frame, listener) =>
    LEAKS[Math.min(Math.abs(frame.channel - listener.channel), LEAKS.length - 1)],
  lockDelaySlots: () => 0,
  lockSinr: () => LOCK_SINR,
  safeSlots: () => 0,
  logSurvivalPerSlot(_, signal, interference, noise) {
    const sinr = signal / (frameWeight * interference + noise);
    return sinr > ERROR_FREE_SINR ? 0 : BITS_PER_SYMBOL * Math.log1p(-bitErrorRate(sinr));
  },
  pcap: { linkType: LINKTYPE_IEEE802_15_4_TAP, prefix: wpanTapHeader },
});
