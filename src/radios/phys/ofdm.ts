/** IEEE 802.11's OFDM on 20 MHz, as in 802.11a. A slot is 1 µs. Errors follow the NIST model of Pei and Henderson. */

import { erfc } from '../../math/error-function.js';
import { fromDecibels } from '../../math/radio.js';
import { tabulate } from '../../math/tabulate.js';
import { isSameBand, type Tuning } from '../tuning.js';
import type { Phy } from './phy.js';

export const OFDM_RATES_MBPS = [6, 9, 12, 18, 24, 36, 48, 54] as const;

/** The preamble and the SIGNAL field. */
const OPENING_US = 20;
const SYMBOL_US = 4;
const SERVICE_AND_TAIL_BITS = 22;
const DETECTION_US = 4;
const LOCK_SINR = fromDecibels(4);
/** 2,304 bytes of payload, the header and the checksum. */
const MAX_FRAME_BYTES = 2332;
/** From this s/b on, every code's BER is below 1e-20. */
const ERROR_FREE_RATIO = 21;
const LINKTYPE_IEEE802_11_RADIOTAP = 127;

/** A convolutional code's union bound: BER ≤ k Σ cᵢ D^(d₀ + i·step). */
interface Code {
  k: number;
  d0: number;
  step: number;
  c: number[];
}
const HALF: Code = {
  k: 1 / 2,
  d0: 10,
  step: 2,
  c: [36, 211, 1404, 11633, 77433, 502690, 3322763, 21292910, 134365911],
};
const TWO_THIRDS: Code = {
  k: 1 / 4,
  d0: 6,
  step: 1,
  c: [3, 70, 285, 1276, 6160, 27128, 117019, 498860, 2103891, 8784123],
};
const THREE_QUARTERS: Code = {
  k: 1 / 6,
  d0: 5,
  step: 1,
  c: [42, 201, 1492, 10469, 62935, 379644, 2253373, 13073811, 75152755, 428005675],
};

/** By rate. Before decoding, the BER at the SINR s is p = a · erfc(√(s/b)). */
const MODULATIONS: Record<number, { a: number; b: number; code: Code }> = {
  6: { a: 1 / 2, b: 1, code: HALF },
  9: { a: 1 / 2, b: 1, code: THREE_QUARTERS },
  12: { a: 1 / 2, b: 2, code: HALF },
  18: { a: 1 / 2, b: 2, code: THREE_QUARTERS },
  24: { a: 3 / 8, b: 10, code: HALF },
  36: { a: 3 / 8, b: 10, code: THREE_QUARTERS },
  48: { a: 7 / 24, b: 42, code: TWO_THIRDS },
  54: { a: 7 / 24, b: 42, code: THREE_QUARTERS },
};

/** erfc(x) e^(x²) is smooth, so that a table gives erfc to six digits. */
const scaledErfc = tabulate((x) => erfc(x) * Math.exp(x * x), 0, Math.sqrt(ERROR_FREE_RATIO), 0.002);

/** After decoding, with D = √(4p(1 − p)). */
function bitErrorRate(rateMbps: number, sinr: number): number {
  const { a, b, code } = MODULATIONS[rateMbps];
  if (sinr > ERROR_FREE_RATIO * b) return 0;
  const p = a * scaledErfc(Math.sqrt(sinr / b)) * Math.exp(-sinr / b);
  const d = Math.sqrt(4 * p * (1 - p));
  const factor = code.step === 1 ? d : d * d;
  let sum = 0;
  for (let term = code.c.length - 1; term >= 0; term--) sum = sum * factor + code.c[term];
  for (let power = 0; power < code.d0; power++) sum *= d;
  return Math.min(1, code.k * sum);
}

const rateOf = ({ rateMbps }: Tuning): number => rateMbps as number;

const enum RADIOTAP {
  bytes = 15,
  /** Flags, rate, channel and transmit power. */
  fields = 0x040e,
  endsInChecksum = 0x10,
  ofdmAt2Ghz = 0x00c0,
  ofdmAt5Ghz = 0x0140,
}

function radiotap(tuning: Tuning): Uint8Array {
  const { channel, txPowerDbm } = tuning;
  const [mhz, band] =
    channel <= 14
      ? [channel === 14 ? 2484 : 2407 + 5 * channel, RADIOTAP.ofdmAt2Ghz]
      : [5000 + 5 * channel, RADIOTAP.ofdmAt5Ghz];
  const header = [0, 0, RADIOTAP.bytes, 0, RADIOTAP.fields, RADIOTAP.fields >> 8, 0, 0];
  const fields = [RADIOTAP.endsInChecksum, 2 * rateOf(tuning), mhz, mhz >> 8, band, band >> 8, Math.round(txPowerDbm)];
  return Uint8Array.of(...header, ...fields);
}

export const ofdm: Phy = {
  slotSeconds: 1e-6,
  turnaroundSlots: 4,
  maxFrameBytes: MAX_FRAME_BYTES,
  measuresSnr: false,
  airtimeSlots: (tuning, frameBytes) =>
    OPENING_US + SYMBOL_US * Math.ceil((SERVICE_AND_TAIL_BITS + 8 * frameBytes) / (SYMBOL_US * rateOf(tuning))),
  senseSlots: () => DETECTION_US,
  canLock: isSameBand,
  interferenceWeight: (frame, listener) => Number(isSameBand(frame, listener)),
  lockDelaySlots: () => DETECTION_US,
  lockSinr: () => LOCK_SINR,
  safeSlots: () => OPENING_US,
  logSurvivalPerSlot(tuning, signal, interference, noise) {
    const errorRate = bitErrorRate(rateOf(tuning), signal / (interference + noise));
    // A finite floor, so that sums and differences of these stay numbers.
    return errorRate === 0 ? 0 : rateOf(tuning) * Math.log1p(-Math.min(errorRate, 1 - Number.EPSILON));
  },
  pcap: { linkType: LINKTYPE_IEEE802_11_RADIOTAP, prefix: radiotap },
};
