/** The fields of a frame's header. An acknowledgement has no addresses, and no payload. */
export interface Header {
  isAck: boolean;
  from: number;
  to: number;
  sequence: number;
  wantsAck: boolean;
  /** Where the format has them: whether the frame was sent before, and how long after it the medium is taken. */
  isRetry?: boolean;
  reservedSlots?: number;
}

/** What a chip filters by. Until they are set, the PAN is 0xabcd and both addresses are the node's own. */
export interface ChipAddresses {
  panId?: number;
  shortAddress?: number;
  /** All 64 bits. While it is not set, any long address will do whose low 16 bits are the node's. */
  longAddress?: bigint;
}

export interface Framing {
  /** Whether others' code uses this header too. Otherwise it is wanet's own. */
  isStandard: boolean;
  /** Of the MAC's data frames, before the payload. */
  headerBytes: number;
  checksumBytes: number;
  /** How many sequence numbers there are, if not 256. */
  sequenceCount?: number;
  /** How long after this frame those who overhear it must keep quiet. */
  reservedSlots?(frame: Uint8Array): number;
  /** The header and the payload, without the checksum. */
  write(header: Header, payload: Uint8Array): Uint8Array;
  /** Undefined for bytes that are no frame of this standard. */
  read(frame: Uint8Array): Header | undefined;
  /** Whether bytes from the raw radio are a well-formed acknowledgement. */
  isAck?(frame: Uint8Array): boolean;
  /** Whom a chip with these addresses takes a frame to be for. Only for frames that `read` accepts. */
  filter?(frame: Uint8Array, address: number, set: ChipAddresses): 'own' | 'everyone' | 'other';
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
