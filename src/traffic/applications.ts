import { exponential, type Key, purposeKey, subkey, uniform } from '../math/random.js';
import type { Application } from '../node/ideal/state.js';
import type { Plan } from '../plan/plan.js';
import { NEVER, NOBODY } from '../protocol/frames.js';
import type { LocationService, Message } from '../protocol/message.js';

/** One numbered series of messages. */
interface Stream {
  number: number;
  sequence: number;
  count: number;
  /** When the next message falls due, in slots and parts of one. */
  dueTime: number;
  gapAfter(sequence: number): number;
  destinationOf(sequence: number): number;
}

/** Writes a node's messages. Each gets what the location service says of its destination. */
class Source implements Application {
  dueSlot = NEVER;
  private next: Stream;

  constructor(
    private readonly streams: Stream[],
    private readonly locations: LocationService,
  ) {
    this.next = streams[0];
    this.findNext();
  }

  create(slot: number): Message {
    const { number: stream, sequence } = this.next;
    const destination = this.next.destinationOf(sequence);
    this.advance();
    const { x, y, locatedSlot } = this.locations.locate(destination, slot);
    return {
      stream,
      sequence,
      destination,
      x,
      y,
      locatedSlot,
      bornSlot: slot,
      hops: 0,
      from: NOBODY,
      detour: undefined,
    };
  }

  skipTo(slot: number): void {
    while (this.dueSlot < slot) this.advance();
  }

  private advance(): void {
    const stream = this.next;
    stream.sequence++;
    stream.dueTime = stream.sequence < stream.count ? stream.dueTime + stream.gapAfter(stream.sequence) : NEVER;
    this.findNext();
  }

  private findNext(): void {
    for (const stream of this.streams) if (stream.dueTime < this.next.dueTime) this.next = stream;
    this.dueSlot = Math.min(NEVER, Math.floor(this.next.dueTime)) | 0;
  }
}

/** The application of each node, by address; undefined for one that sends nothing of its own. */
export function applicationsFor(
  { scenario, site, flows }: Plan,
  locations: LocationService,
): (address: number) => Application | undefined {
  const { traffic, seed, warmupSlots } = scenario;
  const nodeCount = site.ids.length;
  const gapKey = purposeKey(seed, 'arrival');
  const destinationKey = purposeKey(seed, 'destination');
  const poissonGaps = (key: Key, meanSlots: number) => (sequence: number) =>
    meanSlots * exponential(subkey(key, sequence));

  if (traffic.model === 'flows') {
    const streamsBySource = new Map<number, Stream[]>();
    for (const [number, { everySlots, arrivals, count = NEVER, startSlot = warmupSlots }] of traffic.flows.entries()) {
      const { source, destination } = flows[number];
      const gapAfter = arrivals === 'poisson' ? poissonGaps(subkey(gapKey, number), everySlots) : () => everySlots;
      const dueTime = count === 0 ? NEVER : startSlot + (arrivals === 'poisson' ? gapAfter(0) : 0);
      const stream = { number, sequence: 0, count, dueTime, gapAfter, destinationOf: () => destination };
      streamsBySource.set(source, [...(streamsBySource.get(source) ?? []), stream]);
    }
    return (address) => {
      const streams = streamsBySource.get(address);
      return streams && new Source(streams, locations);
    };
  }

  const never = (): number => NEVER;
  return (address) => {
    if (traffic.model === 'none' || nodeCount < 2) return undefined;
    const gapAfter = traffic.model === 'poisson' ? poissonGaps(subkey(gapKey, address), traffic.everySlots) : never;
    const destinationOf = (sequence: number): number => {
      const other = Math.floor((nodeCount - 1) * uniform(subkey(subkey(destinationKey, address), sequence)));
      return other < address ? other : other + 1;
    };
    const dueTime = warmupSlots + gapAfter(0);
    return new Source([{ number: address, sequence: 0, count: NEVER, dueTime, gapAfter, destinationOf }], locations);
  };
}
