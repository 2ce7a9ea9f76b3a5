import { crc32 } from 'node:zlib';
import { EVERYONE, type Framing } from './framing.js';

/** The first byte of the frame control. */
const enum CONTROL {
  type = 0x0c,
  controlType = 0x04,
  data = 0x08,
  ack = 0xd4,
}
/** In its second byte. */
const RETRY = 0x08;
const enum AT {
  duration = 2,
  receiver = 4,
  transmitter = 10,
  network = 16,
  sequence = 22,
  payload = 24,
}
const ACK_HEADER_BYTES = 10;
const CHECKSUM_BYTES = 4;
export const ACK_BYTES = ACK_HEADER_BYTES + CHECKSUM_BYTES;
const ADDRESS_BYTES = 6;
const GROUP_BIT = 0x01;
const LOCAL_BIT = 0x02;
/** No node has this address, so it names the ad-hoc network. */
const NETWORK = 0xfffe;
/** A duration with this bit set is none. */
const NO_DURATION = 0x8000;

const SLAB_BYTES = 8192;

let slab = new ArrayBuffer(0);
let takenBytes = 0;

/** Zeros. Frames this long lie outside the heap, where a buffer for each would cost more than all else in writing it. */
function blankFrame(length: number): Uint8Array {
  if (takenBytes + length > slab.byteLength) [slab, takenBytes] = [new ArrayBuffer(Math.max(SLAB_BYTES, length)), 0];
  takenBytes += length;
  return new Uint8Array(slab, takenBytes - length, length);
}

/** Node n is 02:00:00:00:hh:ll. */
function writeAddress(frame: Uint8Array, at: number, node: number): void {
  if (node === EVERYONE) frame.fill(0xff, at, at + ADDRESS_BYTES);
  else [frame[at], frame[at + 4], frame[at + 5]] = [LOCAL_BIT, node >> 8, node];
}

function readAddress(frame: Uint8Array, at: number): number {
  return frame[at] & GROUP_BIT ? EVERYONE : (frame[at + 4] << 8) | frame[at + 5];
}

function writeWord(frame: Uint8Array, at: number, word: number): void {
  frame[at] = word;
  frame[at + 1] = word >> 8;
}

const wordAt = (frame: Uint8Array, at: number): number => frame[at] | (frame[at + 1] << 8);

export const ieee80211Framing: Framing = {
  isStandard: true,
  headerBytes: AT.payload,
  checksumBytes: CHECKSUM_BYTES,
  sequenceCount: 4096,

  write({ isAck, from, to, sequence, isRetry, reservedSlots = 0 }, payload) {
    const frame = blankFrame(isAck ? ACK_HEADER_BYTES : AT.payload + payload.length);
    frame[0] = isAck ? CONTROL.ack : CONTROL.data;
    frame[1] = isRetry ? RETRY : 0;
    writeWord(frame, AT.duration, reservedSlots);
    writeAddress(frame, AT.receiver, to);
    if (isAck) return frame;
    writeAddress(frame, AT.transmitter, from);
    writeAddress(frame, AT.network, NETWORK);
    writeWord(frame, AT.sequence, sequence << 4);
    frame.set(payload, AT.payload);
    return frame;
  },

  /** Data and management frames, and acknowledgements. The last two bytes of an address name the node. */
  read(frame) {
    const isAck = frame[0] === CONTROL.ack;
    if (frame.length < (isAck ? ACK_BYTES : AT.payload + CHECKSUM_BYTES)) return undefined;
    const to = readAddress(frame, AT.receiver);
    if (isAck) return { isAck, from: EVERYONE, to, sequence: 0, wantsAck: false };
    if ((frame[0] & CONTROL.type) === CONTROL.controlType) return undefined;
    return {
      isAck,
      from: readAddress(frame, AT.transmitter),
      to,
      sequence: wordAt(frame, AT.sequence) >> 4,
      wantsAck: to !== EVERYONE,
      isRetry: (frame[1] & RETRY) !== 0,
    };
  },

  reservedSlots(frame) {
    const durationUs = frame.length < ACK_BYTES ? 0 : wordAt(frame, AT.duration);
    return durationUs & NO_DURATION ? 0 : durationUs;
  },

  seal(bytes) {
    const crc = crc32(bytes);
    const frame = blankFrame(bytes.length + CHECKSUM_BYTES);
    frame.set(bytes);
    writeWord(frame, bytes.length, crc);
    writeWord(frame, bytes.length + 2, crc >> 16);
    return frame;
  },
};
