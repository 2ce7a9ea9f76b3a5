import { Rows } from '../../contracts/batches/rows.js';
import { Histogram } from '../../math/histogram.js';
import { EVERYONE } from '../../radios/frames/framing.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';
import { destinationsOf } from '../../truth/traffic/schedule.js';
import type { RunCollector } from '../shard-output.js';
import { addSpan, type WindowCounts } from './airtime-timeline.js';
import { AuditCollector } from './audit/audit-collector.js';
import type { Stop, TrackedMessage } from './message-track.js';
import { MessageTracker, quietEventsFor, type TrackerEvents } from './message-tracker.js';
import { StretchMeter } from './stretch/stretch-meter.js';
import { EVENT, type PacketTallies } from './tallies.js';
import { TransportMeter } from './transport.js';

/** The delivered messages of all streams, or of one flow. */
export class Arrivals {
  generated = 0;
  delivered = 0;
  readonly delaySlots = new Histogram();
  readonly hops = new Histogram();
}

/** Adds up what the shards of a packet radio saw of the messages. */
export class PacketCollector implements RunCollector, TrackerEvents {
  slotsDone = 0;
  fingerprint = '0'.repeat(16);
  readonly tracker: MessageTracker;
  readonly audit: AuditCollector;
  readonly stretch: StretchMeter;
  readonly transport: TransportMeter;
  readonly total = new Arrivals();
  readonly flows: Arrivals[];
  readonly deliveriesByWindow: WindowCounts = [];
  /** With a path that no frame showed. */
  deliveredUnseen = 0;
  /** Their destination passed over the copy that it heard first, which is the one whose hops count. */
  deliveredByLaterCopy = 0;
  readonly byNode: { generated: number; delivered: number; relayed: number }[];
  /** The messages for everyone, and by node: how many it made, and how many of the others' it had in time. */
  readonly broadcasts: { made: number; reachedAll: number; byNode: { made: number; received: number }[] };
  readonly byStream = new Map<number, { firstSlot: number; setupSlots?: number }>();
  readonly windows: { generated: number; delivered: number }[] = [];
  /** By from × nodes + to. */
  readonly routes = new Map<number, number>();
  private readonly events = new Rows(EVENT.width);

  constructor(private readonly plan: PacketPlan) {
    const { traffic } = plan.scenario;
    const lifetimeSlots = (traffic.model !== 'none' && traffic.lifetimeSlots) || Number.POSITIVE_INFINITY;
    const destinationOf = destinationsOf(plan);
    this.tracker = new MessageTracker(
      lifetimeSlots,
      ({ stream, sequence }) => destinationOf(stream, sequence),
      this,
      quietEventsFor(plan.site.ids.length),
      { sinks: plan.sinks, nodeCount: plan.site.ids.length },
    );
    this.audit = new AuditCollector(plan);
    this.stretch = new StretchMeter(plan, this.audit.outages);
    this.transport = new TransportMeter(plan);
    this.flows = plan.flows.map(() => new Arrivals());
    this.byNode = plan.site.ids.map(() => ({ generated: 0, delivered: 0, relayed: 0 }));
    this.broadcasts = {
      made: 0,
      reachedAll: 0,
      byNode: plan.hasBroadcasts ? plan.site.ids.map(() => ({ made: 0, received: 0 })) : [],
    };
  }

  add(tallies: PacketTallies[]): void {
    const hashes = new Uint32Array(2);
    this.events.clear();
    for (const { events, hashes: own } of tallies) {
      this.events.appendBytes(events);
      hashes[0] += own[0];
      hashes[1] += own[1];
    }
    this.audit.add(tallies.map(({ audit }) => audit));
    this.tracker.apply(this.events);
    this.slotsDone = tallies[0].slotsDone;
    this.fingerprint = [...hashes].map((hash) => hash.toString(16).padStart(8, '0')).join('');
  }

  /** A message for everyone counts once for each other node. */
  generated(message: TrackedMessage): void {
    const { broadcasts, byNode } = this;
    const isBroadcast = message.destination === EVERYONE;
    if (isBroadcast) for (const counter of [broadcasts, broadcasts.byNode[message.source]]) counter.made++;
    for (const counter of this.countersOf(message)) counter.generated += isBroadcast ? byNode.length - 1 : 1;
    if (!this.byStream.has(message.stream)) this.byStream.set(message.stream, { firstSlot: message.bornSlot });
  }

  hopped(from: number, to: number, slot: number): void {
    this.transport.hopped(from, to, slot);
  }

  delivered(message: TrackedMessage, slot: number, arrival: Stop | undefined, node: number): void {
    const { sinks } = this.plan;
    if (message.destination === EVERYONE) this.broadcasts.byNode[node].received++;
    if (message.served?.size === this.byNode.length - 1) this.broadcasts.reachedAll++;
    const stream = this.byStream.get(message.stream);
    if (stream) stream.setupSlots ??= slot - stream.firstSlot;
    for (const counter of this.countersOf(message)) counter.delivered++;
    for (const arrivals of this.arrivalsOf(message)) {
      arrivals.delaySlots.add(slot - message.bornSlot);
      if (arrival) arrivals.hops.add(arrival.hops);
    }
    if (slot >= this.plan.scenario.warmupSlots) addSpan(this.deliveriesByWindow, this.plan, slot, slot + 1);
    this.transport.delivered(message, slot);
    this.stretch.add(message.bornSlot, sinks.includes(message.destination) ? sinks : [node], arrival);
    if (!arrival) this.deliveredUnseen++;
    else if (arrival.hasLongerWay) this.deliveredByLaterCopy++;
    for (let stop = arrival; stop?.previous; stop = stop.previous) {
      const route = stop.previous.node * this.byNode.length + stop.node;
      this.routes.set(route, (this.routes.get(route) ?? 0) + 1);
      if (stop.previous.node !== message.source) this.byNode[stop.previous.node].relayed++;
    }
  }

  private arrivalsOf({ stream }: TrackedMessage): Arrivals[] {
    return this.flows.length > 0 ? [this.total, this.flows[stream]] : [this.total];
  }

  private countersOf(message: TrackedMessage): { generated: number; delivered: number }[] {
    const { warmupSlots, measure } = this.plan.scenario;
    const counters = [...this.arrivalsOf(message), this.byNode[message.source]];
    if (message.bornSlot < warmupSlots) return counters;
    const window = Math.floor((message.bornSlot - warmupSlots) / measure.windowSlots);
    this.windows[window] ??= { generated: 0, delivered: 0 };
    return [...counters, this.windows[window]];
  }
}
