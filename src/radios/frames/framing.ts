/** The fields of a frame's header. An acknowledgement has no addresses, and no payload. */
export interface Header {
  isAck: boolean;
  from: number;
  to: number;
  sequence: number;
  wantsAck: boolean;
}

export interface Framing {
  /** Whether others' code uses this header too. Otherwise it is wanet's own. */
  isStandard: boolean;
  /** Of the MAC's data frames, before the payload. */
  headerBytes: number;
  checksumBytes: number;
  /** The header and the payload, without the checksum. */
  write(header: Header, payload: Uint8Array): Uint8Array;
  /** Undefined for bytes that are no frame of this standard. */
  read(frame: Uint8Array): Header | undefined;
  /** A copy, with the checksum that the chip adds. */
  seal(bytes: Uint8Array): Uint8Array;
}

/** Addresses have 16 bits, and 802.15.4 reserves the last two. */
export const MAX_PACKET_NODES = 0xfffe;
/** In place of an address. */
export const EVERYONE = -1;

/** A 16-bit address, low byte first. All ones is everyone. */
export function addressAt(frame: Uint8Array, offset: number): number {
  const address = frame[offset] | (frame[offset + 1] << 8);
  return address === 0xffff ? EVERYONE : address;
}

export function joinBytes(first: ArrayLike<number>, second: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}
