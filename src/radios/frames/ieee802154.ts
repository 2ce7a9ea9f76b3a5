import { addressAt, EVERYONE, type Framing, joinBytes } from './framing.js';

const PAN_ID = 0xabcd;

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
