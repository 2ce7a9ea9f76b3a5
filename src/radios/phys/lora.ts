/**
 * LoRa, with an explicit header and a CRC. A frame arrives if its SNR reaches the spreading factor's limit and it
 * stays `captureDb` above all other frames. A slot is a quarter of a symbol at SF 7, so every airtime is a whole number of them.
 */

import { fromDecibels } from '../../math/radio.js';
import { type Band, isSameBand, type Tuning } from '../tuning.js';
import { LINKTYPE_LORATAP, loraTapHeader } from './lora-tap.js';
import type { Phy } from './phy.js';

const CHIPS_PER_SLOT = 32;
/** The next two are as in LoRaSim's collision model. */
const CAPTURE_DB = 6;
/** Of the preamble, a receiver needs only this many symbols at the end. */
const LOCK_SYMBOLS = 5;
/** From this symbol length on, the low data rate optimisation costs two bits a symbol. */
const LONG_SYMBOL_SECONDS = 0.016;
/** Channel activity detection. Its length is assumed. */
const SENSE_SYMBOLS = 2;

/** What all nodes of a run share. */
interface Modem {
  bandwidthHz: number;
  codingRate: number;
  preambleSymbols: number;
  captureDb?: number;
}

export const snrLimitDb = (spreadingFactor: number): number => 10 - 2.5 * spreadingFactor;

/** By spreading factor. */
const LEAST_SNRS = Array.from({ length: 13 }, (_, spreadingFactor) => fromDecibels(snrLimitDb(spreadingFactor)));

/**
 * How far a frame (row) must be above those of another spreading factor (column), from SF 7 on, in dB. Measured by Croce
 * and others (IEEE Communications Letters, 2018), as FLoRa has it. The diagonal is `captureDb`.
 */
const LEAST_SIRS = [
  [Number.NEGATIVE_INFINITY, -8, -9, -9, -9, -9],
  [-11, Number.NEGATIVE_INFINITY, -11, -12, -13, -13],
  [-15, -13, Number.NEGATIVE_INFINITY, -13, -14, -15],
  [-19, -18, -17, Number.NEGATIVE_INFINITY, -17, -18],
  [-22, -22, -21, -20, Number.NEGATIVE_INFINITY, -20],
  [-25, -25, -25, -24, -23, Number.NEGATIVE_INFINITY],
].map((row) => row.map(fromDecibels));

const factorOf = (tuning: Band): number => tuning.spreadingFactor as number;
const chipsPerSymbol = (tuning: Tuning): number => 1 << factorOf(tuning);
const symbolSlots = (tuning: Tuning): number => chipsPerSymbol(tuning) / CHIPS_PER_SLOT;
const leastSnr = (tuning: Tuning): number => LEAST_SNRS[factorOf(tuning)];

export const slotSecondsOf = (bandwidthHz: number): number => CHIPS_PER_SLOT / bandwidthHz;

/** The preamble grows, if need be, until a listener that sleeps for `sleepSlots` can sense it and still lock. */
export function loraPhy(
  { bandwidthHz, codingRate, preambleSymbols, captureDb = CAPTURE_DB }: Modem,
  sleepSlots = 0,
): Phy {
  const preambleOf = (tuning: Tuning): number =>
    sleepSlots === 0
      ? preambleSymbols
      : Math.max(preambleSymbols, Math.ceil(sleepSlots / symbolSlots(tuning)) + SENSE_SYMBOLS + LOCK_SYMBOLS);
  const captureRatio = fromDecibels(captureDb);
  const lockDelaySlots = (tuning: Tuning): number => (preambleOf(tuning) - LOCK_SYMBOLS) * symbolSlots(tuning);
  return {
    slotSeconds: slotSecondsOf(bandwidthHz),
    turnaroundSlots: 4,
    maxFrameBytes: 255,
    measuresSnr: true,
    airtimeSlots(tuning, frameBytes) {
      const bitsPerSymbol = factorOf(tuning) - (chipsPerSymbol(tuning) / bandwidthHz >= LONG_SYMBOL_SECONDS ? 2 : 0);
      const blocks = Math.max(0, Math.ceil((8 * frameBytes - 4 * factorOf(tuning) + 44) / (4 * bitsPerSymbol)));
      return symbolSlots(tuning) * (preambleOf(tuning) + 12.25 + blocks * codingRate);
    },
    senseSlots: (tuning) => SENSE_SYMBOLS * symbolSlots(tuning),
    sensesOnlyFrames: true,
    canLock: isSameBand,
    interferenceWeight: (frame, listener) => Number(isSameBand(frame, listener)),
    leastSirOver: (wanted, other) =>
      wanted.channel === other.channel ? LEAST_SIRS[factorOf(wanted) - 7][factorOf(other) - 7] : 0,
    lockDelaySlots,
    lockSinr: leastSnr,
    takeover: { ratio: captureRatio, withinSlots: (tuning) => preambleOf(tuning) * symbolSlots(tuning) },
    safeSlots: lockDelaySlots,
    logSurvivalPerSlot: (tuning, signal, interference, noise) =>
      signal >= leastSnr(tuning) * noise && signal >= captureRatio * interference ? 0 : Number.NEGATIVE_INFINITY,
    pcap: { linkType: LINKTYPE_LORATAP, prefix: (tuning) => loraTapHeader(bandwidthHz, tuning) },
  };
}
