import { pack, unpack } from 'msgpackr';
import { FieldReader, FieldWriter, type PackedFields } from '../../contracts/batches/fields.js';
import { readTrain, readTuning, writeTrain, writeTuning } from '../../contracts/batches/primitives.js';
import type { AirFrame } from '../../truth/broker/packet/frame.js';
import { alone, type Exchange } from '../exchange.js';

/** What a shard tells the others, and what they agree on. */
export interface Meeting {
  /** The first slot in which anything is due, beside the frames. */
  nextSlot: number;
  /** Whether it is time to answer the main thread. */
  isTired: boolean;
  frames: AirFrame[];
}

const writer = new FieldWriter();

export function meet(exchange: Exchange, own: Meeting): Meeting {
  if (exchange === alone) return own;
  writer.number(own.nextSlot).boolean(own.isTired);
  for (const frame of own.frames) writeFrame(frame, writer);
  const agreed: Meeting = { nextSlot: Number.POSITIVE_INFINITY, isTired: false, frames: [] };
  const packed = writer.finish() as PackedFields;
  for (const batch of exchange(packed.subarray(packed.start, packed.end))) {
    const fields = new FieldReader(batch);
    agreed.nextSlot = Math.min(agreed.nextSlot, fields.number());
    if (fields.boolean()) agreed.isTired = true;
    while (!fields.isAtEnd) agreed.frames.push(readFrame(fields));
  }
  return agreed;
}

function writeFrame(frame: AirFrame, fields: FieldWriter): void {
  const { sender, to, startSlot, endSlot, isAck, wantsAck, bytes, tuning, train, marks } = frame;
  fields.number(sender).number(to).number(startSlot).number(endSlot).boolean(isAck).boolean(wantsAck).bytes(bytes);
  writeTuning(tuning, fields);
  writeTrain(train, fields);
  fields.boolean(marks !== undefined);
  if (marks) fields.bytes(pack(marks));
}

function readFrame(fields: FieldReader): AirFrame {
  return {
    sender: fields.number(),
    to: fields.number(),
    startSlot: fields.number(),
    endSlot: fields.number(),
    isAck: fields.boolean(),
    wantsAck: fields.boolean(),
    bytes: fields.bytes(),
    tuning: readTuning(fields),
    train: readTrain(fields),
    marks: fields.boolean() ? unpack(fields.bytes()) : undefined,
  };
}
