import { Codec, Outbox } from '../../contracts/batches/codec.js';
import { readTrain, readTuning, writeTrain, writeTuning } from '../../contracts/batches/primitives.js';
import type { AirFrame, Mark } from '../../truth/broker/packet/frame.js';
import { alone, type Exchange } from '../exchange.js';

/** What a shard tells the others, and what they agree on. */
export interface Meeting {
  /** The first slot in which anything is due, beside the frames. */
  nextSlot: number;
  /** Whether it is time to answer the main thread. */
  isTired: boolean;
  frames: AirFrame[];
}

const MEETINGS = new Codec<Meeting>(
  ({ nextSlot, isTired, frames }, fields) => {
    fields.push(nextSlot, isTired, frames.length);
    for (const { sender, to, startSlot, endSlot, isAck, wantsAck, bytes, tuning, train, marks } of frames) {
      fields.push(sender, to, startSlot, endSlot, isAck, wantsAck, bytes);
      writeTuning(tuning, fields);
      writeTrain(train, fields);
      fields.push(marks ?? null);
    }
  },
  (next) => ({
    nextSlot: next(),
    isTired: next(),
    frames: Array.from({ length: next<number>() }, () => ({
      sender: next(),
      to: next(),
      startSlot: next(),
      endSlot: next(),
      isAck: next(),
      wantsAck: next(),
      bytes: next(),
      tuning: readTuning(next),
      train: readTrain(next),
      marks: next<Mark[] | null>() ?? undefined,
    })),
  }),
);
const outbox = new Outbox(MEETINGS);

export function meet(exchange: Exchange, own: Meeting): Meeting {
  if (exchange === alone) return own;
  outbox.add(own);
  const all = exchange(outbox.flush() as Uint8Array).flatMap((batch) => MEETINGS.unpack(batch));
  return {
    nextSlot: Math.min(...all.map(({ nextSlot }) => nextSlot)),
    isTired: all.some(({ isTired }) => isTired),
    frames: all.flatMap(({ frames }) => frames),
  };
}
