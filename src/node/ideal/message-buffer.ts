import { NEVER, NOBODY } from '../../contracts/batches/frames.js';
import { type Detour, type Location, type Message, messageKey } from '../../contracts/batches/message.js';
import { type Point, squaredLength } from '../../math/plane.js';
import type { DestinationPool } from './destination-pool.js';

const enum HEADER {
  stream = 0,
  sequence = 1,
  destination = 2,
  bornSlot = 3,
  hops = 4,
  width = 5,
}
/** What most runs need not keep for each message. */
const enum NOTE {
  x = 0,
  y = 1,
  locatedSlot = 2,
  from = 3,
  width = 4,
}
const SPARE_MESSAGES = 8;
export const NO_MESSAGE = -1;

const NO_HEADERS = new Int32Array(0);

/** The messages that wait at a node, packed: a saturated network of 100,000 nodes holds twenty million. */
export class MessageBuffer {
  count = 0;
  /** No waiting message was born before this slot. */
  bornSinceSlot = NEVER;
  private headers = NO_HEADERS;
  private notes: Float64Array | undefined;
  private detours: Map<number, Detour> | undefined;

  constructor(
    private readonly destinations: DestinationPool,
    private readonly firstCapacity: number,
  ) {}

  /** From now on each message keeps its own location, and its previous hop. */
  keepNotes(): Float64Array {
    if (this.notes) return this.notes;
    const notes = new Float64Array((NOTE.width * this.headers.length) / HEADER.width);
    for (let index = 0; index < this.count; index++) {
      const { x, y } = this.peek(index);
      notes.set([x, y, 0, NOBODY], NOTE.width * index);
    }
    this.notes = notes;
    return notes;
  }

  add(message: Message): void {
    const at = HEADER.width * this.count;
    if (at === this.headers.length) this.grow();
    this.headers[at + HEADER.stream] = message.stream;
    this.headers[at + HEADER.sequence] = message.sequence;
    this.headers[at + HEADER.destination] = message.destination;
    this.headers[at + HEADER.bornSlot] = message.bornSlot;
    this.headers[at + HEADER.hops] = message.hops;
    if (this.notes || !this.destinations.keep(message)) {
      this.relocate(this.count, message);
      this.keepNotes()[NOTE.width * this.count + NOTE.from] = message.from;
    }
    this.count++;
    this.bornSinceSlot = Math.min(this.bornSinceSlot, message.bornSlot);
    if (!message.detour) return;
    this.detours ??= new Map();
    this.detours.set(messageKey(message), message.detour);
  }

  relocate(index: number, { x, y, locatedSlot }: Location): void {
    const notes = this.keepNotes();
    notes[NOTE.width * index + NOTE.x] = x;
    notes[NOTE.width * index + NOTE.y] = y;
    notes[NOTE.width * index + NOTE.locatedSlot] = locatedSlot;
  }

  destinationAt(index: number): number {
    return this.headers[HEADER.width * index + HEADER.destination];
  }

  locatedSlotAt(index: number): number {
    return this.notes ? this.notes[NOTE.width * index + NOTE.locatedSlot] | 0 : 0;
  }

  peek(index: number): Message {
    const { notes } = this;
    const at = HEADER.width * index;
    const destination = this.headers[at + HEADER.destination];
    const message: Message = {
      stream: this.headers[at + HEADER.stream],
      sequence: this.headers[at + HEADER.sequence],
      destination,
      x: notes ? notes[NOTE.width * index + NOTE.x] : this.destinations.homes[2 * destination],
      y: notes ? notes[NOTE.width * index + NOTE.y] : this.destinations.homes[2 * destination + 1],
      locatedSlot: this.locatedSlotAt(index),
      bornSlot: this.headers[at + HEADER.bornSlot],
      hops: this.headers[at + HEADER.hops],
      from: notes ? notes[NOTE.width * index + NOTE.from] | 0 : NOBODY,
      detour: undefined,
    };
    message.detour = this.detours?.get(messageKey(message));
    return message;
  }

  /** The last message takes its place. */
  take(index: number): Message {
    const message = this.peek(index);
    const last = --this.count;
    for (let field = 0; field < HEADER.width; field++) {
      this.headers[HEADER.width * index + field] = this.headers[HEADER.width * last + field];
    }
    this.notes?.copyWithin(NOTE.width * index, NOTE.width * last, NOTE.width * (last + 1));
    this.detours?.delete(messageKey(message));
    return message;
  }

  takeBornBefore(slot: number): Message[] {
    const taken: Message[] = [];
    this.bornSinceSlot = NEVER;
    for (let index = this.count - 1; index >= 0; index--) {
      const bornSlot = this.headers[HEADER.width * index + HEADER.bornSlot];
      if (bornSlot < slot) taken.push(this.take(index));
      else this.bornSinceSlot = Math.min(this.bornSinceSlot, bornSlot);
    }
    return taken;
  }

  indexOf({ stream, sequence }: Message): number {
    for (let index = 0; index < this.count; index++) {
      const at = HEADER.width * index;
      if (this.headers[at + HEADER.sequence] === sequence && this.headers[at + HEADER.stream] === stream) return index;
    }
    return NO_MESSAGE;
  }

  /** A message for the relay itself, else the one that the hop brings most closer to its destination, if any gains. */
  bestFor(relay: number, { x: fromX, y: fromY }: Point, { x: toX, y: toY }: Point, period: number): number {
    const { headers, count, notes } = this;
    for (let index = 0; index < count; index++)
      if (headers[HEADER.width * index + HEADER.destination] === relay) return index;
    const places = notes ?? this.destinations.homes;
    let best = NO_MESSAGE;
    let bestGain = 0;
    for (let index = 0; index < count; index++) {
      const place = notes ? NOTE.width * index : 2 * headers[HEADER.width * index + HEADER.destination];
      const x = places[place];
      const y = places[place + 1];
      const gain =
        Math.sqrt(squaredLength(x - fromX, y - fromY, period)) - Math.sqrt(squaredLength(x - toX, y - toY, period));
      if (gain <= bestGain) continue;
      best = index;
      bestGain = gain;
    }
    return best;
  }

  private grow(): void {
    const capacity = Math.max(this.firstCapacity, Math.ceil(1.125 * this.count)) + SPARE_MESSAGES;
    const headers = new Int32Array(HEADER.width * capacity);
    headers.set(this.headers);
    this.headers = headers;
    if (!this.notes) return;
    const notes = new Float64Array(NOTE.width * capacity);
    notes.set(this.notes);
    this.notes = notes;
  }
}
