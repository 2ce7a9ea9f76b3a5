/** All that crosses between packet nodes and the broker, in 802.15.4's terms: requests go down, indications come up. */

import { Packr, RESET_BUFFER_MODE } from 'msgpackr';

export type Request = { node: number } & (
  | {
      type: 'transmit';
      bytes: Uint8Array;
      /** Whom it is for: an address, or EVERYONE. */
      to: number;
      isAck: boolean;
      wantsAck: boolean;
    }
  /** Clear channel assessment, from now on. */
  | { type: 'sense' }
  | { type: 'switch'; state: RadioSwitch; hearsAll: boolean }
);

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
  | { type: 'ALARM' | 'POWER_ON' | 'POWER_OFF' | 'CHANNEL_CLEAR' | 'CHANNEL_BUSY' }
  | { type: 'CLOCK_DRIFTS'; rate: number }
  | { type: 'FRAME_HEARD'; bytes: Uint8Array; measurement: Measurement };

export interface Indication {
  node: number;
  registers: Registers;
  notice: Notice;
}

/** Both ends of these batches are in one thread, so they share the shapes of the records. */
const packr = new Packr({ structures: [], copyBuffers: true });

/** Primitives that travel together, as one msgpack array. */
export class Outbox<Primitive> {
  private readonly waiting: Primitive[] = [];

  add(primitive: Primitive): void {
    this.waiting.push(primitive);
  }

  /** Undefined if there are none. The bytes last until anything else is packed. */
  flush(): Uint8Array | undefined {
    if (this.waiting.length === 0) return undefined;
    const batch = packr.pack(this.waiting, RESET_BUFFER_MODE);
    this.waiting.length = 0;
    return batch;
  }
}

export function primitivesIn<Primitive>(batch: Uint8Array): Primitive[] {
  return packr.unpack(batch);
}
