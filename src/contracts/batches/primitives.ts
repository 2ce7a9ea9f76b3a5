/** All that crosses between packet nodes and the broker, in 802.15.4's terms: requests go down, indications come up. */

import type { Tuning } from '../../radios/tuning.js';
import { Codec } from './codec.js';
import type { FieldReader, FieldWriter } from './fields.js';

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

export const REQUESTS = new Codec(writeRequest, readRequest);
export const INDICATIONS = new Codec(writeIndication, readIndication);

function writeRequest(request: Request, fields: FieldWriter): void {
  const { type, node, delaySlots = 0 } = request;
  fields.number(REQUEST_TYPES.indexOf(type)).number(node).number(delaySlots);
  if (type === 'transmit') {
    const { bytes, to, isAck, wantsAck, ackWaitSlots } = request;
    fields.bytes(bytes).number(to).boolean(isAck).boolean(wantsAck).number(ackWaitSlots);
    writeTuning(request.tuning, fields);
    writeTrain(request.train, fields);
  }
  if (type === 'tune') writeTuning(request.tuning, fields);
  if (type === 'backOff' || type === 'contend') fields.number(request.periods);
  if (type === 'awaitAnswer' || type === 'awaitFrame') fields.number(request.slots);
  if (type === 'check') fields.number(request.phaseSlot).number(request.onSlots);
  if (type === 'watch') fields.number(request.registers).number(request.slots).number(request.stepSlots);
  if (type === 'switch') fields.number(SWITCHES.indexOf(request.state)).boolean(request.hearsAll);
}

function readRequest(fields: FieldReader): Request {
  const type = REQUEST_TYPES[fields.number()];
  const node = fields.number();
  const delaySlots = fields.number();
  if (type === 'transmit')
    return {
      type,
      node,
      delaySlots,
      bytes: fields.bytes(),
      to: fields.number(),
      isAck: fields.boolean(),
      wantsAck: fields.boolean(),
      ackWaitSlots: fields.number(),
      tuning: readTuning(fields),
      train: readTrain(fields),
    };
  if (type === 'tune') return { type, node, delaySlots, tuning: readTuning(fields) };
  if (type === 'backOff' || type === 'contend') return { type, node, delaySlots, periods: fields.number() };
  if (type === 'check') return { type, node, delaySlots, phaseSlot: fields.number(), onSlots: fields.number() };
  if (type === 'awaitAnswer' || type === 'awaitFrame') return { type, node, delaySlots, slots: fields.number() };
  if (type === 'watch')
    return { type, node, delaySlots, registers: fields.number(), slots: fields.number(), stepSlots: fields.number() };
  if (type === 'switch')
    return { type, node, delaySlots, state: SWITCHES[fields.number()], hearsAll: fields.boolean() };
  return { type, node, delaySlots };
}

function writeIndication({ node, registers, notice }: Indication, fields: FieldWriter): void {
  const { x, y, channelDbm, isBusy, isReceiving } = registers;
  fields.number(node).number(x).number(y).number(channelDbm).boolean(isBusy).boolean(isReceiving);
  fields.number(NOTICE_TYPES.indexOf(notice.type));
  if (notice.type === 'CLOCK_DRIFTS') fields.number(notice.rate);
  if (notice.type !== 'FRAME_HEARD') return;
  const { rssiDbm, snrDb, isNew, ageSlots, quality } = notice.measurement;
  fields.bytes(notice.bytes).number(rssiDbm).number(snrDb).boolean(isNew).number(ageSlots).number(quality);
  writeTuning(notice.tuning, fields);
}

function readIndication(fields: FieldReader): Indication {
  return {
    node: fields.number(),
    registers: {
      x: fields.number(),
      y: fields.number(),
      channelDbm: fields.number(),
      isBusy: fields.boolean(),
      isReceiving: fields.boolean(),
    },
    notice: readNotice(fields),
  };
}

function readNotice(fields: FieldReader): Notice {
  const type = NOTICE_TYPES[fields.number()];
  if (type === 'CLOCK_DRIFTS') return { type, rate: fields.number() };
  if (type !== 'FRAME_HEARD') return { type };
  return {
    type,
    bytes: fields.bytes(),
    measurement: {
      rssiDbm: fields.number(),
      snrDb: fields.number(),
      isNew: fields.boolean(),
      ageSlots: fields.number(),
      quality: fields.number(),
    },
    tuning: readTuning(fields),
  };
}

export function writeTrain(train: Train | undefined, fields: FieldWriter): void {
  fields.boolean(train !== undefined);
  if (train) fields.number(train.firstSlot).boolean(train.isLast);
}

export function readTrain(fields: FieldReader): Train | undefined {
  return fields.boolean() ? { firstSlot: fields.number(), isLast: fields.boolean() } : undefined;
}

/** A key that the radio lacks travels as 0, which takes one byte. */
export function writeTuning(tuning: Tuning, fields: FieldWriter): void {
  const { channel, txPowerDbm, spreadingFactor = 0, rateMbps = 0 } = tuning;
  fields.number(channel).number(txPowerDbm).number(spreadingFactor).number(rateMbps);
}

export function readTuning(fields: FieldReader): Tuning {
  return {
    channel: fields.number(),
    txPowerDbm: fields.number(),
    spreadingFactor: fields.number() || undefined,
    rateMbps: fields.number() || undefined,
  };
}
