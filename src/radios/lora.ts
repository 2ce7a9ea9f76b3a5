/**
 * LoRa, with an explicit header and a CRC. A frame arrives if its SNR reaches the spreading factor's limit and it
 * stays 6 dB above all other frames. A slot is a quarter of a symbol at SF 7, so every airtime is a whole number of them.
 */

import { z } from 'zod';
import { fromDecibels, toDecibels } from '../math/radio.js';
import { addressAt, defineRadioModel, type Framing, joinBytes } from './radio.js';

const CHIPS_PER_SLOT = 32;
const CAPTURE_RATIO = fromDecibels(6);
/** From this symbol length on, the low data rate optimisation costs two bits a symbol. */
const LONG_SYMBOL_SECONDS = 0.016;
const TURNAROUND_SLOTS = 4;
/** Channel activity detection. */
const SENSE_SYMBOLS = 2;
const THERMAL_NOISE_DBM_PER_HZ = -174;
const NOISE_FIGURE_DB = 6;
const LINKTYPE_LORATAP = 270;

const parameters = {
  spreadingFactor: z.int().min(7).max(12).default(7),
  bandwidthHz: z.number().min(7800).max(500_000).default(125_000),
  codingRate: z.int().min(5).max(8).default(5).describe('4/5 to 4/8'),
  preambleSymbols: z.int().min(6).max(65_535).default(8),
  dutyCycle: z.number().min(1e-6).max(1).default(1).describe('The greatest share of the time that a node may send'),
};

const snrLimitDb = (spreadingFactor: number): number => 10 - 2.5 * spreadingFactor;

/** LoRa has no addresses, so the MAC puts the addressee's and its own first. The airtime counts the CRC. */
const framing: Framing = {
  isStandard: false,
  headerBytes: 4,
  checksumBytes: 0,
  write: ({ from, to }, payload) => joinBytes([to, to >> 8, from, from >> 8], payload),
  read(frame) {
    if (frame.length < this.headerBytes) return undefined;
    return { isAck: false, to: addressAt(frame, 0), from: addressAt(frame, 2), sequence: 0, wantsAck: false };
  },
  seal: (bytes) => new Uint8Array(bytes),
};

/** Version 0: length, frequency, bandwidth in 125 kHz, spreading factor, four bytes of levels, and the sync word. */
function loraTapHeader(bandwidthHz: number, spreadingFactor: number): Uint8Array {
  return Uint8Array.of(0, 0, 0, 15, 0, 0, 0, 0, Math.round(bandwidthHz / 125_000), spreadingFactor, 0, 0, 0, 0, 0x12);
}

export const lora = defineRadioModel({
  model: 'lora',
  parameters,
  chips: { sx1276: { currents: { sendingMilliamps: 29, listeningMilliamps: 10.8, asleepMilliamps: 0.0002 } } },
  defaultTimes: { seconds: 3600, warmupSeconds: 60, everySeconds: 1800 },
  describe: ({ spreadingFactor, bandwidthHz, dutyCycle }) => [
    `SF ${spreadingFactor}`,
    `${bandwidthHz / 1000} kHz`,
    ...(dutyCycle < 1 ? [`duty cycle ${Number((100 * dutyCycle).toPrecision(6))}%`] : []),
  ],
  // Free space at 868 MHz.
  defaultLinkBudget: ({ bandwidthHz }) => ({
    txPowerDbm: 13,
    lossAt1mDb: 31.2,
    noiseFloorDbm: Math.round(THERMAL_NOISE_DBM_PER_HZ + toDecibels(bandwidthHz) + NOISE_FIGURE_DB),
  }),
  defaultCcaDbm: ({ spreadingFactor }, noiseFloorDbm) => noiseFloorDbm + snrLimitDb(spreadingFactor),
  create({ spreadingFactor, bandwidthHz, codingRate, preambleSymbols, dutyCycle }) {
    const symbolSlots = 2 ** spreadingFactor / CHIPS_PER_SLOT;
    const bitsPerSymbol = spreadingFactor - (2 ** spreadingFactor / bandwidthHz >= LONG_SYMBOL_SECONDS ? 2 : 0);
    const leastSnr = fromDecibels(snrLimitDb(spreadingFactor));
    const senseSlots = SENSE_SYMBOLS * symbolSlots;
    return {
      slotSeconds: CHIPS_PER_SLOT / bandwidthHz,
      turnaroundSlots: TURNAROUND_SLOTS,
      maxFrameBytes: 255,
      framing,
      csma: { periodSlots: senseSlots + TURNAROUND_SLOTS, senseSlots, minExponent: 3, maxExponent: 7, maxBackoffs: 8 },
      dutyCycle,
      lockSinr: leastSnr,
      measuresSnr: true,
      airtimeSlots(frameBytes) {
        const blocks = Math.max(0, Math.ceil((8 * frameBytes - 4 * spreadingFactor + 44) / (4 * bitsPerSymbol)));
        return symbolSlots * (preambleSymbols + 12.25 + blocks * codingRate);
      },
      spaceSlots: () => 0,
      logSurvivalPerSlot: (signal, interference, noise) =>
        signal >= leastSnr * noise && signal >= CAPTURE_RATIO * interference ? 0 : Number.NEGATIVE_INFINITY,
      capture: { linkType: LINKTYPE_LORATAP, prefix: loraTapHeader(bandwidthHz, spreadingFactor) },
    };
  },
});
