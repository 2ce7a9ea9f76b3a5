/** IEEE 802.15.4 at 2.4 GHz: O-QPSK at 250 kbit/s, with unslotted CSMA-CA. A slot is one symbol. */

import { fromDecibels } from '../math/radio.js';
import { addressAt, defineRadioModel, EVERYONE, type Framing, joinBytes } from './radio.js';

const SYMBOL_SECONDS = 16e-6;
const BITS_PER_SYMBOL = 4;
/** Preamble, start delimiter and length. */
const PHY_HEADER_BYTES = 6;
const MAX_SHORT_FRAME_BYTES = 18;
const PAN_ID = 0xabcd;
const LINKTYPE_IEEE802_15_4_WITHFCS = 195;
/** Above this SINR the BER is below 1e-25. */
const ERROR_FREE_SINR = 6;

const enum FRAME_CONTROL {
  type = 0x0007,
  data = 0x0001,
  ack = 0x0002,
  ackRequest = 0x0020,
  panIdCompression = 0x0040,
  shortAddresses = 0x8800,
}
/** By addressing mode. */
const ADDRESS_BYTES = [0, 0, 2, 8];

/** BER = (1/30) Σ over k = 2..16 of (−1)^k C(16, k) exp(20 s (1/k − 1)), with s the SINR. */
export function bitErrorRate(sinr: number): number {
  let sum = 0;
  for (let k = 2, binomial = 120; k <= 16; binomial *= -(16 - k) / ++k)
    sum += binomial * Math.exp(20 * sinr * (1 / k - 1));
  return sum / 30;
}

/** The ITU-T CRC-16, low bit first, from 0. */
function frameCheckSequence(bytes: Uint8Array): number {
  let crc = 0;
  for (let at = 0; at < bytes.length; at++) {
    const low = (crc ^ bytes[at]) & 0xff;
    const mixed = (low ^ (low << 4)) & 0xff;
    crc = (crc >> 8) ^ (mixed << 8) ^ (mixed << 3) ^ (mixed >> 4);
  }
  return crc;
}

const framing: Framing = {
  isStandard: true,
  headerBytes: 9,
  checksumBytes: 2,

  write({ isAck, from, to, sequence, wantsAck }, payload) {
    if (isAck) return Uint8Array.of(FRAME_CONTROL.ack, 0, sequence);
    const control =
      FRAME_CONTROL.data |
      FRAME_CONTROL.panIdCompression |
      FRAME_CONTROL.shortAddresses |
      (wantsAck ? FRAME_CONTROL.ackRequest : 0);
    return joinBytes([control, control >> 8, sequence, PAN_ID, PAN_ID >> 8, to, to >> 8, from, from >> 8], payload);
  },

  /** Firmware may use extended addresses: their low 16 bits name the node. */
  read(frame) {
    const control = frame[0] | (frame[1] << 8);
    const [toBytes, fromBytes] = [ADDRESS_BYTES[(control >> 10) & 3], ADDRESS_BYTES[control >> 14]];
    const hasSourcePan = fromBytes > 0 && !(control & FRAME_CONTROL.panIdCompression);
    const toAt = toBytes > 0 ? 5 : 3;
    const fromAt = toAt + toBytes + (hasSourcePan ? 2 : 0);
    if (fromAt + fromBytes + this.checksumBytes > frame.length) return undefined;
    return {
      isAck: (control & FRAME_CONTROL.type) === FRAME_CONTROL.ack,
      from: fromBytes > 0 ? addressAt(frame, fromAt) : EVERYONE,
      to: toBytes > 0 ? addressAt(frame, toAt) : EVERYONE,
      sequence: frame[2],
      wantsAck: (control & FRAME_CONTROL.ackRequest) !== 0,
    };
  },

  seal(bytes) {
    const crc = frameCheckSequence(bytes);
    return joinBytes(bytes, [crc, crc >> 8]);
  },
};

export const ieee802154 = defineRadioModel({
  model: 'ieee802154',
  parameters: {},
  chips: {
    cc2420: {
      currents: { sendingMilliamps: 17.4, listeningMilliamps: 18.8, asleepMilliamps: 0.02 },
      rssi: { stepDb: 1 },
    },
    at86rf231: {
      currents: { sendingMilliamps: 14, listeningMilliamps: 12.3, asleepMilliamps: 0.00002 },
      sensitivityDbm: -101,
      rssi: { stepDb: 1, floorDbm: -91, maxOffsetDb: 5 },
    },
  },
  defaultTimes: { seconds: 60, warmupSeconds: 10, everySeconds: 30 },
  defaultLinkBudget: () => ({ txPowerDbm: 0, lossAt1mDb: 46.7, noiseFloorDbm: -106.99 }),
  defaultCcaDbm: () => -96.58,
  create: () => ({
    slotSeconds: SYMBOL_SECONDS,
    turnaroundSlots: 12,
    maxFrameBytes: 127,
    framing,
    csma: { periodSlots: 20, senseSlots: 8, minExponent: 3, maxExponent: 5, maxBackoffs: 4 },
    acks: { waitSlots: 54, maxRetries: 3 },
    dutyCycle: 1,
    lockSinr: fromDecibels(-5),
    measuresSnr: false,
    airtimeSlots: (frameBytes) => 2 * (frameBytes + PHY_HEADER_BYTES),
    spaceSlots: (frameBytes) => (frameBytes <= MAX_SHORT_FRAME_BYTES ? 12 : 40),
    logSurvivalPerSlot(signal, interference, noise) {
      const sinr = signal / (interference + noise);
      return sinr > ERROR_FREE_SINR ? 0 : BITS_PER_SYMBOL * Math.log1p(-bitErrorRate(sinr));
    },
    capture: { linkType: LINKTYPE_IEEE802_15_4_WITHFCS, prefix: new Uint8Array(0) },
  }),
});
