import { Histogram } from '../../../math/histogram.js';
import { ratioOrNull } from '../../../math/statistics.js';
import type { PacketPlan } from '../../../scenario/plan/plan.js';
import type { Outages } from '../audit/outages.js';
import type { RouteStretch } from '../audit/result.js';
import type { Stop } from '../message-track.js';
import { BestPaths } from './best-paths.js';
import { TrueLinks } from './true-links.js';

/** The search may try so many links at first, and so many more for each hop of a delivered message. */
const ALLOWANCE = { first: 200_000, perHop: 15 };
/** The searches that are kept hold about so many nodes. */
const KEPT_NODES = 500_000;
/** Percentiles are counted in these steps. */
const STEPS = 1000;

/**
 * Route stretch. Where nodes move, or are many, a search for every message would cost more than the run. Then a message
 * is measured only while the searches are within their allowance, and stands for those that were passed over before it.
 */
export class StretchMeter {
  private readonly leftOut = { unseen: 0, noLink: 0, unsampled: 0 };
  private readonly total = new WeightedMean();
  private readonly windows: WeightedMean[] = [];
  private readonly histogram = new Histogram();
  private readonly searches = new Map<string, BestPaths>();
  private links: TrueLinks | undefined;
  private max = 1;
  private allowance = ALLOWANCE.first;
  private passedOver = 0;

  constructor(
    private readonly plan: PacketPlan,
    private readonly outages: Outages,
  ) {}

  /** In an order that does not depend on the shards. The best path is to whichever of `destinations` is nearest. */
  add(bornSlot: number, destinations: readonly number[], arrival: Stop | undefined): void {
    if (!arrival?.previous) return void this.leftOut.unseen++;
    this.allowance += ALLOWANCE.perHop * arrival.hops;
    if (this.allowance < 0) {
      this.leftOut.unsampled++;
      this.passedOver++;
      return;
    }
    const [stretch, weight] = [this.stretchOf(bornSlot, destinations, arrival), 1 + this.passedOver];
    this.passedOver = 0;
    if (Number.isFinite(stretch)) this.count(stretch, weight, bornSlot);
    else this.leftOut.noLink++;
  }

  describe(windowSeconds: number[]): RouteStretch {
    const { messages, mean } = this.total;
    const { p50, p90 } = this.histogram.describe();
    return {
      mean,
      p50: p50 && p50 / STEPS,
      p90: p90 && p90 / STEPS,
      max: messages > 0 ? this.max : null,
      messages,
      leftOut: { ...this.leftOut },
      whyNull: messages > 0 ? null : this.whyUnmeasured(),
      timeline: windowSeconds.map((fromSeconds, window) => {
        const { messages, mean } = this.windows[window] ?? new WeightedMean();
        return { fromSeconds, messages, mean };
      }),
    };
  }

  private stretchOf(bornSlot: number, destinations: readonly number[], arrival: Stop): number {
    this.links ??= new TrueLinks(this.plan);
    const { links, outages } = this;
    const search = this.searchFor(links, bornSlot, destinations);
    const workBefore = links.work + search.work;
    links.moveTo(bornSlot);
    let [cost, stop] = [0, arrival];
    for (; stop.previous; stop = stop.previous) {
      const linkCost = outages.isUp(stop.node, bornSlot) ? links.into(stop.node).get(stop.previous.node) : undefined;
      cost += linkCost ?? Number.POSITIVE_INFINITY;
    }
    const stretch = Number.isFinite(cost) ? cost / search.costFrom(stop.node) : cost;
    this.allowance -= links.work + search.work - workBefore;
    // A source that crashed in the slot in which it made the message has no best path.
    return stretch > 0 ? stretch : Number.POSITIVE_INFINITY;
  }

  private searchFor(links: TrueLinks, slot: number, destinations: readonly number[]): BestPaths {
    const { searches, outages } = this;
    const key = `${links.epochOf(slot)} ${outages.epochOf(slot)} ${destinations}`;
    const known = searches.get(key);
    if (known) return known;
    if (searches.size * this.plan.site.ids.length > KEPT_NODES) searches.clear();
    const search = new BestPaths(
      destinations,
      (node) => links.into(node),
      (node) => outages.isUp(node, slot),
      (node) => this.plan.packet.isRelay[node],
    );
    searches.set(key, search);
    return search;
  }

  private count(stretch: number, weight: number, bornSlot: number): void {
    const { warmupSlots, measure } = this.plan.scenario;
    this.total.add(stretch, weight);
    this.histogram.add(Math.round(STEPS * Math.min(stretch, Number.MAX_SAFE_INTEGER / STEPS)), weight);
    this.max = Math.max(this.max, stretch);
    if (bornSlot < warmupSlots) return;
    const window = Math.floor((bornSlot - warmupSlots) / measure.windowSlots);
    this.windows[window] ??= new WeightedMean();
    this.windows[window].add(stretch, weight);
  }

  private whyUnmeasured(): string {
    if (this.leftOut.noLink > 0) return 'every path had a hop that was no two-way link when its message was made';
    return this.leftOut.unseen > 0 ? 'no frame showed the hops of a delivered message' : 'no message was delivered';
  }
}

class WeightedMean {
  messages = 0;
  private weight = 0;
  private sum = 0;

  get mean(): number | null {
    return ratioOrNull(this.sum, this.weight);
  }

  add(value: number, weight: number): void {
    this.messages++;
    this.weight += weight;
    this.sum += weight * value;
  }
}
