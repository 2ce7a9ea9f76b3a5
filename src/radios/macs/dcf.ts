/** The timings of 802.11's distributed coordination function, in µs. */

import { ACK_BYTES } from '../frames/ieee80211.js';
import { ofdm } from '../phys/ofdm.js';
import type { Tuning } from '../tuning.js';
import type { CountdownTimings } from './countdown.js';

export interface DcfTimings {
  kind: 'dcf';
  countdown: CountdownTimings;
  /** From a frame's end to its acknowledgement's start. */
  sifsSlots: number;
  /** A backoff is 0 to CW periods. CW starts at the first of these, and doubles up to the second. */
  minWindow: number;
  maxWindow: number;
  /** `waitSlots` is how long the sender waits to lock onto a frame. */
  acks: { waitSlots: number; maxRetries: number };
  dutyCycle: 1;
  ackRateMbps(dataRateMbps: number): number;
  /** From the end of a unicast with this tuning to the end of its acknowledgement. */
  answerSlots(tuning: Tuning): number;
  /** The mean time between such frames, on a saturated link that loses none. */
  meanPauseSlots(tuning: Tuning): number;
}

const SIFS = 16;
const PERIOD = 9;
const DIFS = SIFS + 2 * PERIOD;
const MIN_WINDOW = 15;
const RX_START_DELAY = 20;

/** The highest basic rate that is not above the data's. */
const ackRateMbps = (dataRateMbps: number): number => (dataRateMbps >= 24 ? 24 : dataRateMbps >= 12 ? 12 : 6);
const answerSlots = ({ channel, txPowerDbm, rateMbps = 6 }: Tuning): number =>
  SIFS + ofdm.airtimeSlots({ channel, txPowerDbm, rateMbps: ackRateMbps(rateMbps) }, ACK_BYTES);
const EIFS = answerSlots({ channel: 0, txPowerDbm: 0, rateMbps: 6 }) + DIFS;

export const OFDM_DCF: DcfTimings = {
  kind: 'dcf',
  countdown: { periodSlots: PERIOD, idleSlots: DIFS, idleAfterLossSlots: EIFS },
  sifsSlots: SIFS,
  minWindow: MIN_WINDOW,
  maxWindow: 1023,
  acks: { waitSlots: SIFS + PERIOD + RX_START_DELAY, maxRetries: 6 },
  dutyCycle: 1,
  ackRateMbps,
  answerSlots,
  meanPauseSlots: (tuning) => answerSlots(tuning) + DIFS + (PERIOD * MIN_WINDOW) / 2,
};
