import { addressAt, EVERYONE, type Framing, joinBytes } from './framing.js';
import { fromAt, layoutOf, toAt, toPanAt } from './ieee802154-header.js';

const PAN_ID = 0xabcd;
/** As a PAN id or a short address, it is everyone's. */
const ALL_ONES = 0xffff;
const NO_SEQUENCE = -1;
const ACK_BYTES = 5;

const enum FRAME_CONTROL {
  data = 0x0001,
  ack = 0x0002,
  ackRequest = 0x0020,
  panIdCompression = 0x0040,
  /** Of version 2015, which alone allows it. */
  noSequence = 0x2100,
  shortAddresses = 0x8800,
}

const wordAt = (frame: Uint8Array, at: number): number => frame[at] | (frame[at + 1] << 8);
const longAt = (frame: Uint8Array, at: number): bigint =>
  new DataView(frame.buffer, frame.byteOffset).getBigUint64(at, true);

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

export const ieee802154Framing: Framing = {
  isStandard: true,
  headerBytes: 9,
  checksumBytes: 2,

  write({ isAck, from, to, sequence, wantsAck }, payload) {
    if (isAck && sequence === NO_SEQUENCE) return Uint8Array.of(FRAME_CONTROL.ack, FRAME_CONTROL.noSequence >> 8);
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
    const layout = layoutOf(frame);
    if (fromAt(layout) + layout.fromBytes + this.checksumBytes > frame.length) return undefined;
    return {
      isAck: layout.isAck,
      from: layout.fromBytes > 0 ? addressAt(frame, fromAt(layout)) : EVERYONE,
      to: layout.toBytes > 0 ? addressAt(frame, toAt(layout)) : EVERYONE,
      sequence: layout.hasSequence ? frame[layout.controlBytes] : NO_SEQUENCE,
      wantsAck: layout.wantsAck,
    };
  },

  isAck(frame) {
    const { isAck, is2015 } = layoutOf(frame);
    return isAck && (is2015 || frame.length === ACK_BYTES);
  },

  filter(frame, address, { panId = PAN_ID, shortAddress = address, longAddress }) {
    const layout = layoutOf(frame);
    const toPan = layout.hasToPan ? wordAt(frame, toPanAt(layout)) : panId;
    if (toPan !== panId && toPan !== ALL_ONES) return 'other';
    if (layout.toBytes === 0) return 'everyone';
    const low = wordAt(frame, toAt(layout));
    if (layout.toBytes === 2) return low === ALL_ONES ? 'everyone' : low === shortAddress ? 'own' : 'other';
    if (longAddress !== undefined) return longAt(frame, toAt(layout)) === longAddress ? 'own' : 'other';
    return low === ALL_ONES ? 'everyone' : low === address ? 'own' : 'other';
  },

  seal(bytes) {
    const crc = frameCheckSequence(bytes);
    return joinBytes(bytes, [crc, crc >> 8]);
  },
};
