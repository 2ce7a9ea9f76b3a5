import { Packr, RESET_BUFFER_MODE } from 'msgpackr';
import type { AirFrame } from '../../broker/packet/frame.js';
import type { Exchange } from '../exchange.js';

/** What a shard tells the others, and what they agree on. */
export interface Meeting {
  /** The first slot in which anything is due. */
  nextSlot: number;
  /** Whether it is time to answer the main thread. */
  isTired: boolean;
  frames: AirFrame[];
}

type PackedFrame = [number, number, number, number, boolean, boolean, Uint8Array];

const packr = new Packr({ useRecords: false, copyBuffers: true });

export function meet(exchange: Exchange, own: Meeting): Meeting {
  const packed = own.frames.map(
    ({ sender, to, startSlot, endSlot, isAck, wantsAck, bytes }): PackedFrame => [
      sender,
      to,
      startSlot,
      endSlot,
      isAck,
      wantsAck,
      bytes,
    ],
  );
  const all: Meeting = { nextSlot: own.nextSlot, isTired: false, frames: [] };
  for (const batch of exchange(packr.pack([own.nextSlot, own.isTired, packed], RESET_BUFFER_MODE))) {
    const [nextSlot, isTired, frames]: [number, boolean, PackedFrame[]] = packr.unpack(batch);
    all.nextSlot = Math.min(all.nextSlot, nextSlot);
    all.isTired ||= isTired;
    for (const [sender, to, startSlot, endSlot, isAck, wantsAck, bytes] of frames) {
      all.frames.push({ sender, to, startSlot, endSlot, isAck, wantsAck, bytes });
      all.nextSlot = Math.min(all.nextSlot, startSlot);
    }
  }
  return all;
}
