import { FRAME, PAYLOAD, SIGHTING } from '../protocol/frames.js';
import { Rows } from '../protocol/rows.js';

/** At p = 0.15 few sleeps overhear this many. The rest of the slot's sightings still fit. */
const FULL_QUEUE = 18;
const QUEUE_CAPACITY = FULL_QUEUE + 4;

export type PayloadState = 'incomplete' | 'decoded' | 'repeated';

/** The part of a node that stays on while it sleeps: it queues what it overhears and accumulates payloads. */
export class Radio {
  readonly queue = new Rows(SIGHTING.width, QUEUE_CAPACITY);
  /** HARQ's receiving side, by sender: its latest transfer, and the information gathered of it. */
  private softBuffers: Map<number, { transfer: number; bits: number }> | undefined;

  /** Returns whether the queue has just filled, so that the node must wake. */
  overhear(sightings: Float64Array, sighting: number): boolean {
    return this.queue.addFrom(sightings, sighting) === (FULL_QUEUE - 1) * SIGHTING.width;
  }

  accumulate(payloads: Float64Array, payload: number, messageBits: number): PayloadState {
    const sender = payloads[payload + FRAME.sender] | 0;
    const transfer = payloads[payload + FRAME.transfer] | 0;
    this.softBuffers ??= new Map();
    let soft = this.softBuffers.get(sender);
    if (soft?.transfer !== transfer) {
      soft = { transfer, bits: 0 };
      this.softBuffers.set(sender, soft);
    }
    if (soft.bits >= messageBits) return 'repeated';
    soft.bits += payloads[payload + PAYLOAD.bits];
    return soft.bits >= messageBits ? 'decoded' : 'incomplete';
  }

  reset(): void {
    this.queue.clear();
    this.softBuffers = undefined;
  }
}
