/**
 * LoRa, with an explicit header and a CRC. A frame arrives if its SNR reaches the spreading factor's limit and it
 * stays 6 dB above all other frames. A slot is a quarter of a symbol at SF 7, so every airtime is a whole number of them.
 */

import { fromDecibels } from '../../math/radio.js';
import { isSameBand, type Tuning } from '../tuning.js';
import type { Phy } from './phy.js';

const CHIPS_PER_SLOT = 32;
const CAPTURE_RATIO = fromDecibels(6);
/** From this symbol length on, the low data rate optimisation costs two bits a symbol. */
const LONG_SYMBOL_SECONDS = 0.016;
/** Channel activity detection. */
const SENSE_SYMBOLS = 2;
const LINKTYPE_LORATAP = 270;

/** What all nodes of a run share. */
interface Modem {
  bandwidthHz: number;
  codingRate: number;
  preambleSymbols: number;
}

export const snrLimitDb = (spreadingFactor: number): number => 10 - 2.5 * spreadingFactor;

/** By spreading factor. */
const LEAST_SNRS = Array.from({ length: 13 }, (_, spreadingFactor) => fromDecibels(snrLimitDb(spreadingFactor)));

const factorOf = (tuning: Tuning): number => tuning.spreadingFactor as number;
const chipsPerSymbol = (tuning: Tuning): number => 1 << factorOf(tuning);
const leastSnr = (tuning: Tuning): number => LEAST_SNRS[factorOf(tuning)];

export function loraPhy({ bandwidthHz, codingRate, preambleSymbols }: Modem): Phy {
  return {
    slotSeconds: CHIPS_PER_SLOT / bandwidthHz,
    turnaroundSlots: 4,
    maxFrameBytes: 255,
    measuresSnr: true,
    airtimeSlots(tuning, frameBytes) {
      const bitsPerSymbol = factorOf(tuning) - (chipsPerSymbol(tuning) / bandwidthHz >= LONG_SYMBOL_SECONDS ? 2 : 0);
      const blocks = Math.max(0, Math.ceil((8 * frameBytes - 4 * factorOf(tuning) + 44) / (4 * bitsPerSymbol)));
      return (chipsPerSymbol(tuning) / CHIPS_PER_SLOT) * (preambleSymbols + 12.25 + blocks * codingRate);
    },
    senseSlots: (tuning) => (SENSE_SYMBOLS * chipsPerSymbol(tuning)) / CHIPS_PER_SLOT,
    canLock: isSameBand,
    interferenceWeight: (frame, listener) => Number(isSameBand(frame, listener)),
    lockDelaySlots: () => 0,
    lockSinr: leastSnr,
    safeSlots: () => 0,
    logSurvivalPerSlot: (tuning, signal, interference, noise) =>
      signal >= leastSnr(tuning) * noise && signal >= CAPTURE_RATIO * interference ? 0 : Number.NEGATIVE_INFINITY,
    pcap: { linkType: LINKTYPE_LORATAP, prefix: (tuning) => loraTapHeader(bandwidthHz, factorOf(tuning)) },
  };
}

/** Version 0: length, frequency, bandwidth in 125 kHz, spreading factor, four bytes of levels, and the sync word. */
function loraTapHeader(bandwidthHz: number, spreadingFactor: number): Uint8Array {
  return Uint8Array.of(0, 0, 0, 15, 0, 0, 0, 0, Math.round(bandwidthHz / 125_000), spreadingFactor, 0, 0, 0, 0, 0x12);
}
