import FlatQueue from 'flatqueue';
import type { LinksInto } from './true-links.js';

/** Dijkstra's search, outward from the destinations. It goes only as far as it is asked, and can go on from there. */
export class BestPaths {
  /** How many links it has tried. */
  work = 0;
  private readonly settled = new Map<number, number>();
  private readonly offers = new Map<number, number>();
  private readonly frontier = new FlatQueue<number>();

  constructor(
    destinations: readonly number[],
    private readonly linksInto: (node: number) => LinksInto,
    private readonly isUp: (node: number) => boolean,
    private readonly relays: (node: number) => boolean = () => true,
  ) {
    for (const node of destinations) this.offer(node, 0);
  }

  /** To the nearest destination. Infinity where there is no path. */
  costFrom(source: number): number {
    const { settled, frontier } = this;
    while (!settled.has(source) && frontier.length > 0) {
      const [cost, node] = [frontier.peekValue() as number, frontier.pop() as number];
      if (settled.has(node) || !this.isUp(node)) continue;
      settled.set(node, cost);
      if (cost > 0 && !this.relays(node)) continue;
      const links = this.linksInto(node);
      this.work += links.size;
      for (const [sender, linkCost] of links) this.offer(sender, cost + linkCost);
    }
    return settled.get(source) ?? Number.POSITIVE_INFINITY;
  }

  private offer(node: number, cost: number): void {
    if (cost >= (this.offers.get(node) ?? Number.POSITIVE_INFINITY)) return;
    this.offers.set(node, cost);
    this.frontier.push(node, cost);
  }
}
