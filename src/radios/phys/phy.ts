import type { Band, Tuning } from '../tuning.js';

/** A physical layer: pure functions of a tuning. It knows no MAC and no node. Powers and SINRs are ratios. */
export interface Phy {
  slotSeconds: number;
  /** From listening to sending, and back. A frame is known this long before it starts. */
  turnaroundSlots: number;
  maxFrameBytes: number;
  /** Whether the demodulator gives an SNR of its own. Otherwise that follows from the RSSI, and shares its floor. */
  measuresSnr: boolean;
  airtimeSlots(tuning: Tuning, frameBytes: number): number;
  /** How long one carrier sense takes. */
  senseSlots(tuning: Tuning): number;
  canLock(frame: Band, listener: Band): boolean;
  /** The share of a frame's power that a listener feels. It is 1 for a frame that the listener can lock onto. */
  interferenceWeight(frame: Band, listener: Band): number;
  /**
   * For a band that shares the wanted frame's channel, yet has no weight: the wanted frame is lost while it has less
   * than this many times that band's power. It is 0 for any other band.
   */
  leastSirOver?(wanted: Band, other: Band): number;
  /** A listener locks this long after a frame's start and before its end, if the SINR then reaches `lockSinr`. */
  lockDelaySlots(tuning: Tuning): number;
  lockSinr(tuning: Tuning): number;
  /** A locked radio gives way to a frame `ratio` times as strong that starts within `withinSlots` of the first's start. */
  takeover?: { ratio: number; withinSlots(tuning: Tuning): number };
  /** Carrier sense detects only frames that the listener could lock onto, and no other power. */
  sensesOnlyFrames?: boolean;
  /** The opening of a frame, in which nothing harms it. It is at least the lock delay. */
  safeSlots(tuning: Tuning): number;
  /** The logarithm of the chance that one later slot survives. `interference` is the weighted power of other frames. */
  logSurvivalPerSlot(tuning: Tuning, signal: number, interference: number, noise: number): number;
  /** For pcap files: the link type, and what stands before a frame. */
  pcap: { linkType: number; prefix(tuning: Tuning): Uint8Array };
}

/** The slots of a frame that errors can strike. */
export function exposedSlots(phy: Phy, tuning: Tuning, frameBytes: number): number {
  return phy.airtimeSlots(tuning, frameBytes) - phy.safeSlots(tuning);
}

/** The chance that a lone frame arrives at this steady SNR. */
export function arrivalChance({ phy, tuning }: { phy: Phy; tuning: Tuning }, snr: number, frameBytes: number): number {
  if (snr < phy.lockSinr(tuning)) return 0;
  return Math.exp(exposedSlots(phy, tuning, frameBytes) * phy.logSurvivalPerSlot(tuning, snr, 0, 1));
}
