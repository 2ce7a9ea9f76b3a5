/** What a packet radio is: its timings, its frames and its error curve. Nodes and the broker both know it. */

import type { z } from 'zod';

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

/** Unslotted CSMA-CA: wait 0 to 2^BE − 1 periods, then sense. */
export interface Csma {
  periodSlots: number;
  senseSlots: number;
  minExponent: number;
  maxExponent: number;
  maxBackoffs: number;
}

export interface PacketRadio {
  slotSeconds: number;
  /** From listening to sending, and back. A frame is known this long before it starts. */
  turnaroundSlots: number;
  maxFrameBytes: number;
  framing: Framing;
  csma: Csma;
  /** Left out for a radio whose MAC acknowledges nothing. */
  acks?: { waitSlots: number; maxRetries: number };
  /** The greatest share of the time that a node may send. */
  dutyCycle: number;
  /** A frame must start above this SINR, as a ratio, to be received. */
  lockSinr: number;
  /** Whether the demodulator gives an SNR of its own. Otherwise that follows from the RSSI, and shares its floor. */
  measuresSnr: boolean;
  airtimeSlots(frameBytes: number): number;
  /** The pause after a frame has succeeded. */
  spaceSlots(frameBytes: number): number;
  /** The logarithm of the chance that one slot of a frame survives. `interference` is the power of all other frames. */
  logSurvivalPerSlot(signal: number, interference: number, noise: number): number;
  /** For pcap files: the link type, and what stands before each frame. */
  capture: { linkType: number; prefix: Uint8Array };
}

export interface LinkBudget {
  txPowerDbm: number;
  lossAt1mDb: number;
  noiseFloorDbm: number;
}

export interface Currents {
  sendingMilliamps: number;
  listeningMilliamps: number;
  asleepMilliamps: number;
}

/** A real transceiver's figures, from its data sheet. */
export interface Chip {
  currents: Currents;
  sensitivityDbm?: number;
  rssi?: { stepDb?: number; floorDbm?: number; maxOffsetDb?: number };
}

export interface RadioModel<Name extends string, Shape extends z.ZodRawShape> {
  model: Name;
  /** Its scenario keys, beside those that every packet radio has. */
  parameters: Shape;
  /** The first one's currents serve when a scenario names none. */
  chips: Record<string, Chip>;
  /** For a scenario that leaves them out. */
  defaultTimes: { seconds: number; warmupSeconds: number; everySeconds: number };
  /** The parameters that a result should be quoted with, in a few words each. */
  describe?(parameters: z.infer<z.ZodObject<Shape>>): string[];
  defaultLinkBudget(parameters: z.infer<z.ZodObject<Shape>>): LinkBudget;
  defaultCcaDbm(parameters: z.infer<z.ZodObject<Shape>>, noiseFloorDbm: number): number;
  create(parameters: z.infer<z.ZodObject<Shape>>): PacketRadio;
}

export function defineRadioModel<Name extends string, Shape extends z.ZodRawShape>(
  model: RadioModel<Name, Shape>,
): RadioModel<Name, Shape> {
  return model;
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

export function maxPayloadBytesOf({ maxFrameBytes, framing }: PacketRadio): number {
  return maxFrameBytes - framing.headerBytes - framing.checksumBytes;
}

/** The chance that a lone frame arrives at this steady SNR, as a ratio. */
export function arrivalChance(radio: PacketRadio, snr: number, frameBytes: number): number {
  return snr < radio.lockSinr ? 0 : Math.exp(radio.airtimeSlots(frameBytes) * radio.logSurvivalPerSlot(snr, 0, 1));
}
