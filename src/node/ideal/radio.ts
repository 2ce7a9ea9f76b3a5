import { FRAME, PAYLOAD, SIGHTING } from '../../contracts/batches/frames.js';

/**
 * The queues in which the radios of one thread keep what they overhear while their nodes sleep. They lie in one
 * array, because finding a separate one for each sighting took a seventh of a run; a node reads only its own.
 */
export class RadioQueues {
  readonly cells: Float64Array;
  /** By radio: the offset just past its last sighting. */
  readonly ends: Int32Array;
  readonly cellsEach: number;

  constructor(radioCount: number, sightingsEach: number) {
    this.cellsEach = sightingsEach * SIGHTING.width;
    this.cells = new Float64Array(radioCount * this.cellsEach);
    this.ends = Int32Array.from({ length: radioCount }, (_, radio) => radio * this.cellsEach);
  }

  /** False if the queue is full: the node must wake and read it first. */
  add(radio: number, sightings: Float64Array, sighting: number): boolean {
    const { cells } = this;
    const end = this.ends[radio];
    if (end === (radio + 1) * this.cellsEach) return false;
    for (let column = 0; column < SIGHTING.width; column++) cells[end + column] = sightings[sighting + column];
    this.ends[radio] = end + SIGHTING.width;
    return true;
  }
}

export type PayloadState = 'incomplete' | 'decoded' | 'repeated';

/** The part of a node that stays on while it sleeps: it queues what it overhears and accumulates payloads. */
export class Radio {
  readonly queueStart: number;
  /** HARQ's receiving side, by sender: its latest transfer, and the information gathered of it. */
  private softBuffers: Map<number, { transfer: number; bits: number }> | undefined;

  constructor(
    readonly queues: RadioQueues,
    private readonly index: number,
  ) {
    this.queueStart = index * queues.cellsEach;
  }

  /** Empties the queue, and returns where it ended. Its sightings stay readable until the radio hears more. */
  takeQueue(): number {
    const end = this.queues.ends[this.index];
    this.queues.ends[this.index] = this.queueStart;
    return end;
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
    this.takeQueue();
    this.softBuffers = undefined;
  }
}
