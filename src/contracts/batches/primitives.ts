/** All that crosses between packet nodes and the broker, in 802.15.4's terms: requests go down, indications come up. */

import type { Tuning } from '../../radios/tuning.js';
import { Codec, type NextField } from './codec.js';

export type Request = {
  node: number;
  /** A frame, a carrier sense or listening begins this much later, as when the radio has yet to wake or to settle. */
  delaySlots?: number;
} & (
  | {
      type: 'transmit';
      bytes: Uint8Array;
      /** Whom it is for: an address, or EVERYONE. */
      to: number;
      isAck: boolean;
      wantsAck: boolean;
      /** For this long after the frame, the radio passes on anybody's acknowledgement. */
      ackWaitSlots: number;
      tuning: Tuning;
      train?: Train;
    }
  /** Clear channel assessment, from now on. */
  | { type: 'sense' }
  | { type: 'switch'; state: RadioSwitch; hearsAll: boolean }
  /** What to listen with from now on. A radio powers on with the run's tuning. */
  | { type: 'tune'; tuning: Tuning }
  | WatchRequest
  | CountdownRequest
  | SleepRequest
);

/** Of a frame that is one of several copies. Only the measures read it. */
export interface Train {
  /** When the first copy started. */
  firstSlot: number;
  isLast: boolean;
}

/** For low-power listening. Each holds until its notice, or until the radio is switched. */
type SleepRequest =
  /** The sleeping radio makes these `Checks`, and gives CHANNEL_BUSY when one finds the channel busy. */
  | { type: 'check'; phaseSlot: number; onSlots: number }
  /** Asks for RECEIVER_IDLE after the next frame that the radio locks onto, once the channel is quiet, or after this long. */
  | { type: 'awaitFrame'; slots: number };

/** The registers that can be watched, as bits. */
export const REGISTER = { isReceiving: 1, isBusy: 2, channelDbm: 4 };

/** Asks for REGISTER_CHANGED if one of them changes within `slots`. Where that cannot be foreseen, it comes after `stepSlots`. */
export interface WatchRequest {
  type: 'watch';
  registers: number;
  slots: number;
  stepSlots: number;
}

/** For a MAC whose timings have a `countdown`. Each of these ends the wait of the one before. */
export type CountdownRequest =
  /** Starts a backoff, which the radio counts down while the medium is idle. */
  | { type: 'backOff'; periods: number }
  /** Asks for CHANNEL_CLEAR at the backoff's end. If it has ended and the medium is not free, one of `periods` starts. */
  | { type: 'contend'; periods: number }
  /** Asks for RECEIVER_IDLE after this long, or else at the end of the frame that the radio is then locked onto. */
  | { type: 'awaitAnswer'; slots: number };

export type RadioSwitch = 'off' | 'asleep' | 'listening';

/** What the node's hardware shows when it wakes: its position fix, and its radio's registers. */
export interface Registers {
  x: number;
  y: number;
  channelDbm: number;
  isBusy: boolean;
  isReceiving: boolean;
}

/** What a radio measured of a frame. */
export interface Measurement {
  rssiDbm: number;
  snrDb: number;
  /** False: the radio gave no new reading, and an old one stands. */
  isNew: boolean;
  /** How old the node is told the reading is. NaN: the old timestamp stands. */
  ageSlots: number;
  /** The correlation that the node is told the reading has with the channel. */
  quality: number;
}

export type Notice =
  | {
      type:
        | 'ALARM'
        | 'POWER_ON'
        | 'POWER_OFF'
        | 'CHANNEL_CLEAR'
        | 'CHANNEL_BUSY'
        | 'RECEIVER_IDLE'
        | 'REGISTER_CHANGED';
    }
  | { type: 'CLOCK_DRIFTS'; rate: number }
  | { type: 'FRAME_HEARD'; bytes: Uint8Array; tuning: Tuning; measurement: Measurement };

export interface Indication {
  node: number;
  registers: Registers;
  notice: Notice;
}

const NOTICE_TYPES = [
  'ALARM',
  'POWER_ON',
  'POWER_OFF',
  'CHANNEL_CLEAR',
  'CHANNEL_BUSY',
  'CLOCK_DRIFTS',
  'FRAME_HEARD',
  'RECEIVER_IDLE',
  'REGISTER_CHANGED',
] as const;
const REQUEST_TYPES = [
  'transmit',
  'sense',
  'switch',
  'tune',
  'backOff',
  'contend',
  'awaitAnswer',
  'watch',
  'check',
  'awaitFrame',
] as const;
const SWITCHES = ['off', 'asleep', 'listening'] as const;

export const REQUESTS = new Codec<Request>(
  (request, fields) => {
    fields.push(REQUEST_TYPES.indexOf(request.type), request.node, request.delaySlots ?? 0);
    if (request.type === 'transmit')
      fields.push(request.bytes, request.to, request.isAck, request.wantsAck, request.ackWaitSlots);
    if (request.type === 'backOff' || request.type === 'contend') fields.push(request.periods);
    if (request.type === 'awaitAnswer' || request.type === 'awaitFrame') fields.push(request.slots);
    if (request.type === 'check') fields.push(request.phaseSlot, request.onSlots);
    if (request.type === 'watch') fields.push(request.registers, request.slots, request.stepSlots);
    if (request.type === 'switch') fields.push(SWITCHES.indexOf(request.state), request.hearsAll);
    if (request.type === 'transmit' || request.type === 'tune') writeTuning(request.tuning, fields);
    if (request.type === 'transmit') writeTrain(request.train, fields);
  },
  (next) => {
    const type = REQUEST_TYPES[next<number>()];
    const node = next<number>();
    const delaySlots = next<number>();
    if (type === 'transmit')
      return {
        type,
        node,
        delaySlots,
        bytes: next(),
        to: next(),
        isAck: next(),
        wantsAck: next(),
        ackWaitSlots: next(),
        tuning: readTuning(next),
        train: readTrain(next),
      };
    if (type === 'tune') return { type, node, delaySlots, tuning: readTuning(next) };
    if (type === 'backOff' || type === 'contend') return { type, node, delaySlots, periods: next() };
    if (type === 'check') return { type, node, delaySlots, phaseSlot: next(), onSlots: next() };
    if (type === 'awaitAnswer' || type === 'awaitFrame') return { type, node, delaySlots, slots: next() };
    if (type === 'watch') return { type, node, delaySlots, registers: next(), slots: next(), stepSlots: next() };
    if (type === 'switch') return { type, node, delaySlots, state: SWITCHES[next<number>()], hearsAll: next() };
    return { type, node, delaySlots };
  },
);

export const INDICATIONS = new Codec<Indication>(
  ({ node, registers: { x, y, channelDbm, isBusy, isReceiving }, notice }, fields) => {
    fields.push(node, x, y, channelDbm, isBusy, isReceiving, NOTICE_TYPES.indexOf(notice.type));
    if (notice.type === 'CLOCK_DRIFTS') fields.push(notice.rate);
    if (notice.type !== 'FRAME_HEARD') return;
    const { rssiDbm, snrDb, isNew, ageSlots, quality } = notice.measurement;
    fields.push(notice.bytes, rssiDbm, snrDb, isNew, ageSlots, quality);
    writeTuning(notice.tuning, fields);
  },
  (next) => ({
    node: next(),
    registers: { x: next(), y: next(), channelDbm: next(), isBusy: next(), isReceiving: next() },
    notice: readNotice(next),
  }),
);

function readNotice(next: NextField): Notice {
  const type = NOTICE_TYPES[next<number>()];
  if (type === 'CLOCK_DRIFTS') return { type, rate: next() };
  if (type !== 'FRAME_HEARD') return { type };
  return {
    type,
    bytes: next(),
    measurement: { rssiDbm: next(), snrDb: next(), isNew: next(), ageSlots: next(), quality: next() },
    tuning: readTuning(next),
  };
}

export function writeTrain(train: Train | undefined, fields: unknown[]): void {
  if (train) fields.push(true, train.firstSlot, train.isLast);
  else fields.push(false);
}

export function readTrain(next: NextField): Train | undefined {
  return next<boolean>() ? { firstSlot: next(), isLast: next() } : undefined;
}

/** A key that the radio lacks travels as 0, which takes one byte. */
export function writeTuning(
  { channel, txPowerDbm, spreadingFactor = 0, rateMbps = 0 }: Tuning,
  fields: unknown[],
): void {
  fields.push(channel, txPowerDbm, spreadingFactor, rateMbps);
}

export function readTuning(next: NextField): Tuning {
  return {
    channel: next(),
    txPowerDbm: next(),
    spreadingFactor: next<number>() || undefined,
    rateMbps: next<number>() || undefined,
  };
}
