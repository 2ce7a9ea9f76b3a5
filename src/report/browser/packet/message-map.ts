import type { Point } from '../../../math/plane.js';
import type { ExplainedMessage } from '../../packet/answer.js';
import type { Outage } from '../../packet/data.js';
import type { Child } from '../dom.js';
import { MAX_NAMED_NODES, MapView } from '../map-view.js';
import type { Contents, KnownNode } from './contents.js';

/** The way that one message took. */
export class MessageMap {
  private readonly map: MapView<string>;
  private message: ExplainedMessage | undefined;

  constructor(
    private readonly contents: Contents,
    pick: (id: string) => void,
  ) {
    const { period, zoneRadius, hasPositions } = contents.data;
    const places = period === null ? [...contents.byId.values()] : undefined;
    this.map = new MapView<string>(
      { period, zoneRadius, places, isGraph: !hasPositions },
      {
        redraw: () => this.draw(this.message),
        places: () => contents.byId,
        pick,
        target: () => this.placeOf(this.message?.last?.node),
      },
    );
  }

  draw(message: ExplainedMessage | undefined): void {
    const { map } = this;
    const { byId, labelOf } = this.contents;
    this.message = message;
    map.draw(() => {
      const { arrows, reached } = this.hopsOf(message);
      const radius = map.dotRadius(byId.size);
      const kindOf = ({ id, outages }: KnownNode): string =>
        outages.some((outage) => this.met(outage)) ? 'crashed' : reached.has(id) ? 'reached' : '';
      const ends = [message?.source, message?.destination, message?.last?.node];
      const last = this.placeOf(message?.last?.node);
      const named = new Set([...ends, ...(reached.size <= MAX_NAMED_NODES ? reached : [])]);
      const roleOf = (id: string): string =>
        id === message?.source ? ' (source)' : id === message?.destination ? ' (destination)' : '';
      const nodes = [...named].flatMap((id) => byId.get(id ?? '') ?? []);
      const others = [...byId.values()].filter(({ id }) => !named.has(id));
      const labelled = (node: KnownNode): [string, Point] => [labelOf(node.id) + roleOf(node.id), node];
      return [
        arrows,
        [...byId.values()].map((node) => map.node(node.id, node, radius, kindOf(node))),
        last && map.marker('ring', last, 8),
        map.names(nodes.map(labelled), others.map(labelled)),
      ];
    });
  }

  /** Whether the outage fell in the message's time. */
  private met([fromSlot, untilSlot]: Outage): boolean {
    const { bornSeconds = null, last = null } = this.message ?? {};
    const { slotSeconds } = this.contents.data;
    if (bornSeconds === null || last === null) return untilSlot === null;
    return fromSlot * slotSeconds <= last.seconds && (untilSlot === null || untilSlot * slotSeconds > bornSeconds);
  }

  private placeOf(id: string | null | undefined): Point | undefined {
    return typeof id === 'string' ? this.contents.byId.get(id) : undefined;
  }

  /** Of a flood: how each node first got it, and the losses at those that never did. */
  private hopsOf(message: ExplainedMessage | undefined): { arrows: Child; reached: Set<string | null | undefined> } {
    const reached = new Set([message?.source, message?.last?.node].slice(0, message?.steps.length ? 1 : 2));
    const hops = new Map<string, { kind: string; from: string; to: string; isBroadcast: boolean }>();
    for (const step of message?.steps ?? []) {
      if (step.event !== 'sent') continue;
      const isBroadcast = step.to === null;
      for (const { node: to, outcome } of step.arrivals) {
        if (isBroadcast && reached.has(to)) continue;
        const kind = outcome !== 'received' ? 'link lost' : isBroadcast ? 'hop heard' : 'hop';
        hops.set(JSON.stringify([kind, step.node, to]), { kind, from: step.node, to, isBroadcast });
        if (outcome === 'received') reached.add(to);
      }
    }
    const arrows = [...hops.values()].map(({ kind, from, to, isBroadcast }) => {
      const [tail, tip] = [from, to].map((id) => this.placeOf(id));
      const wasMadeGood = isBroadcast && kind === 'link lost' && reached.has(to);
      return tail && tip && !wasMadeGood && this.map.arrow(kind, tail, tip);
    });
    return { arrows, reached };
  }
}
