/** When each node has a message, and for whom. */

import { exponential, type Key, purposeKey, subkey, uniform } from '../../math/random.js';
import { EVERYONE } from '../../radios/frames/framing.js';
import type { MessageId } from './message-bytes.js';
import { nearestSink, type SinkPlan } from './nearest-sink.js';

const NEVER = Number.POSITIVE_INFINITY;

/** The part of a plan that the messages follow from. */
export interface TrafficPlan extends SinkPlan {
  scenario: { seed: number; warmupSlots: number; slots: number; traffic: Traffic };
  site: SinkPlan['site'] & { ids: string[] };
  flows: { source: number; destination: number }[];
  hasBroadcasts: boolean;
  packet?: { saturation?: Saturation };
}

/**
 * Saturated traffic on a packet radio. Messages fall due faster than the radio can send them, and those that find their
 * node with its backlog are never made. So a message's number still tells when it was made.
 */
export interface Saturation {
  everySlots: number;
  backlog: number;
}

type Traffic =
  | { model: 'none' }
  | ({ lifetimeSlots?: number; drainSlots?: number } & (
      | { model: 'saturated' }
      | { model: 'poisson'; everySlots: number }
      | { model: 'flows'; flows: { everySlots: number; arrivals: string; count?: number; startSlot?: number }[] }
    ));

/** One numbered series of messages: a flow or, without flows, a node's own. */
export interface Stream {
  number: number;
  sequence: number;
  count: number;
  /** When the next message falls due, in slots and parts of one. */
  dueTime: number;
  gapAfter(sequence: number): number;
}

type DestinationOf = (stream: number, sequence: number) => number;

/** The messages of one node, in order. */
export class Schedule {
  /** Infinity when there are no more, and for a saturated ideal source, which has one whenever it is asked. */
  dueSlot = NEVER;
  private next: Stream;

  constructor(
    private readonly streams: Stream[],
    private readonly destinationOf: DestinationOf,
    /** No message is made from this slot on. */
    private readonly endSlot = NEVER,
  ) {
    this.next = streams[0];
    this.findNext();
  }

  take(): MessageId & { destination: number } {
    const { next } = this;
    const sequence = next.sequence++;
    next.dueTime = next.sequence < next.count ? next.dueTime + next.gapAfter(next.sequence) : NEVER;
    this.findNext();
    return { stream: next.number, sequence, destination: this.destinationOf(next.number, sequence) };
  }

  skipTo(slot: number): void {
    while (this.dueSlot < slot) this.take();
  }

  private findNext(): void {
    for (const stream of this.streams) if (stream.dueTime < this.next.dueTime) this.next = stream;
    this.dueSlot = this.next.dueTime < this.endSlot ? Math.floor(this.next.dueTime) : NEVER;
  }
}

export function streamCountOf({ scenario: { traffic }, site, flows }: TrafficPlan): number {
  if (traffic.model === 'none') return 0;
  return traffic.model === 'flows' ? flows.length : site.ids.length;
}

export function destinationsOf(plan: TrafficPlan): DestinationOf {
  const { scenario, site, flows, sinks, hasBroadcasts } = plan;
  if (flows.length > 0) return (stream) => flows[stream].destination;
  if (hasBroadcasts) return () => EVERYONE;
  if (sinks.length > 0) return (address) => nearestSink(plan, address) as number;
  const key = purposeKey(scenario.seed, 'destination');
  return (address, sequence) => {
    const other = Math.floor((site.ids.length - 1) * uniform(subkey(subkey(key, address), sequence)));
    return other < address ? other : other + 1;
  };
}

/** By number, each at its start; undefined for a node that sends nothing of its own. */
export function streamsFor(plan: TrafficPlan): (number: number) => Stream | undefined {
  const { traffic, seed, warmupSlots } = plan.scenario;
  const gapKey = purposeKey(seed, 'arrival');
  const poissonGaps = (key: Key, meanSlots: number) => (sequence: number) =>
    meanSlots * exponential(subkey(key, sequence));

  if (traffic.model === 'flows') {
    return (number) => {
      const { everySlots, arrivals, count = NEVER, startSlot = warmupSlots } = traffic.flows[number];
      const gapAfter = arrivals === 'poisson' ? poissonGaps(subkey(gapKey, number), everySlots) : () => everySlots;
      const dueTime = count === 0 ? NEVER : startSlot + (arrivals === 'poisson' ? gapAfter(0) : 0);
      return { number, sequence: 0, count, dueTime, gapAfter };
    };
  }

  const never = (): number => NEVER;
  return (address) => {
    if (traffic.model === 'none' || plan.site.ids.length < 2 || plan.sinks.includes(address)) return undefined;
    const everySlots = plan.packet?.saturation?.everySlots;
    if (everySlots) {
      const dueTime = warmupSlots + Math.floor(everySlots * uniform(subkey(gapKey, address)));
      return { number: address, sequence: 0, count: NEVER, dueTime, gapAfter: () => everySlots };
    }
    const gapAfter = traffic.model === 'poisson' ? poissonGaps(subkey(gapKey, address), traffic.everySlots) : never;
    return { number: address, sequence: 0, count: NEVER, dueTime: warmupSlots + gapAfter(0), gapAfter };
  };
}

/** By address; undefined for a node that sends nothing of its own. */
export function schedulesFor(plan: TrafficPlan): (address: number) => Schedule | undefined {
  const [streamOf, destinationOf] = [streamsFor(plan), destinationsOf(plan)];
  const { traffic, warmupSlots, slots } = plan.scenario;
  const endSlot = traffic.model !== 'none' && traffic.drainSlots ? warmupSlots + slots - traffic.drainSlots : NEVER;
  const flowsFrom: number[][] = [];
  for (const [number, { source }] of plan.flows.entries()) flowsFrom[source] = [...(flowsFrom[source] ?? []), number];
  return (address) => {
    const numbers = traffic.model === 'flows' ? (flowsFrom[address] ?? []) : [address];
    const streams = numbers.flatMap((number) => streamOf(number) ?? []);
    return streams.length > 0 ? new Schedule(streams, destinationOf, endSlot) : undefined;
  };
}
