import { addressAt, type Framing, joinBytes } from './framing.js';

/** LoRa has no addresses, so the MAC puts the addressee's and its own first. The airtime counts the CRC. */
export const twoAddresses: Framing = {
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
