import type { Point } from '../../math/plane.js';
import type { Journey, ReplayFault, Stop } from '../replay/data.js';
import type { Child } from './dom.js';
import type { Focus, Refocus } from './focus.js';
import { MapView } from './map-view.js';
import type { Recording } from './recording.js';
import type { MapArea } from './viewport.js';

export function faultsIn({ data }: Recording, slot: number): ReplayFault[] {
  return data.faults.filter(({ from, until = Number.POSITIVE_INFINITY }) => from <= slot && slot < until);
}

/** A whole torus, or else all the places that the window shows. */
function areaOf({ data: { period, isCropped, zoneRadius }, nodes }: Recording): MapArea {
  const places = [...nodes.values()]
    .filter(({ isTraced }) => isTraced || !isCropped)
    .flatMap(({ home, sightings }) => (sightings.length > 0 ? sightings.map(([, , x, y]) => ({ x, y })) : home));
  return { period, zoneRadius, places: period === null || isCropped ? places : undefined };
}

/** The map of one slot. */
export class Field {
  private readonly map: MapView<number>;
  private focus: Focus = { slot: 0 };

  constructor(
    private readonly recording: Recording,
    refocus: Refocus,
  ) {
    this.map = new MapView<number>(areaOf(recording), {
      redraw: () => this.draw(this.focus),
      places: () => [...recording.nodes.keys()].map((address) => [address, this.at(address)]),
      pick: (node) => refocus({ node }),
      target: () => (this.focus.node === undefined ? undefined : this.at(this.focus.node)),
    });
  }

  draw(focus: Focus): void {
    const { map, recording } = this;
    const { slot, node, message } = focus;
    const journey = recording.journeys.get(message ?? '');
    const transmissions = recording.transmissionsIn(slot);
    this.focus = focus;
    map.draw(() => [
      faultsIn(recording, slot).map(({ region }) => map.region(region)),
      node !== undefined && map.disc('zone', this.at(node), recording.data.zoneRadius),
      transmissions.map(
        ([, , from, to, , isHeard]) =>
          to !== null && map.arrow(isHeard ? 'link' : 'link lost', this.at(from), this.at(to)),
      ),
      this.dots(new Set(transmissions.map(([, , sender]) => sender))),
      journey && this.route(journey),
      node !== undefined && map.marker('ring', this.at(node), 8),
      this.names(journey),
    ]);
  }

  private names(journey: Journey | undefined): Child {
    const named = new Set(
      [this.focus.node, journey?.source, journey?.destination].filter((node) => node !== undefined),
    );
    const roleOf = (node: number): string =>
      node === journey?.source ? ' (source)' : node === journey?.destination ? ' (destination)' : '';
    const labelOf = (node: number): [string, Point] => [this.recording.node(node).name + roleOf(node), this.at(node)];
    const others = [...this.recording.nodes.keys()].filter((node) => !named.has(node));
    return this.map.names([...named].map(labelOf), others.map(labelOf));
  }

  private dots(senders: Set<number>): Child {
    const { map, recording, focus } = this;
    const radius = map.dotRadius(recording.nodes.size);
    return [...recording.nodes].map(([address, { id, isTraced }]) => {
      const resting = recording.isDown(address, focus.slot) ? 'crashed' : isTraced ? '' : 'faint';
      const [kind, size] = senders.has(address) ? ['sending', 1.4] : [resting, 1];
      return map.node(id, this.at(address), size * radius, kind);
    });
  }

  private at(address: number): Point {
    return this.recording.positionOf(address, this.focus.slot);
  }

  private route({ stops, source }: Journey): Child {
    const { slot } = this.focus;
    const endsOf = ({ node, from = node, places }: Stop): Point[] =>
      places ? [2, 0].map((at) => ({ x: places[at], y: places[at + 1] })) : [this.at(from), this.at(node)];
    const hops = stops.filter(({ from }) => from !== undefined);
    const holder = stops.findLast((stop) => stop.slot <= slot)?.node ?? stops[0].from ?? source;
    return [
      hops.map((stop, index) => {
        const [from, to] = endsOf(stop);
        const wasCarried = stop.places && hops[index - 1]?.node === stop.from;
        return [
          wasCarried && this.map.arrow('carried', endsOf(hops[index - 1])[1], from),
          this.map.arrow(stop.slot > slot ? 'hop ahead' : 'hop', from, to),
        ];
      }),
      this.map.marker('holder', this.at(holder), 6),
    ];
  }
}
