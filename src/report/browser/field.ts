import { type Point, wrapOffset } from '../../math/plane.js';
import { shortened } from '../format.js';
import type { Journey, ReplayFault, Stop } from '../replay/data.js';
import { byId, type Child, fill, shape } from './dom.js';
import type { Focus, Refocus } from './focus.js';
import type { Recording } from './recording.js';
import { Viewport } from './viewport.js';

const CLICK_REACH_PIXELS = 24;
const DRAG_PIXELS = 4;
const MAX_NAMED_NODES = 30;

export function faultsIn({ data }: Recording, slot: number): ReplayFault[] {
  return data.faults.filter(({ from, until = Number.POSITIVE_INFINITY }) => from <= slot && slot < until);
}

/** The map of one slot. A click picks the nearest node, and a drag pans. */
export class Field {
  private readonly svg = byId<SVGSVGElement>('field');
  private readonly viewport: Viewport;
  private focus: Focus = { slot: 0 };

  constructor(
    private readonly recording: Recording,
    refocus: Refocus,
  ) {
    this.viewport = new Viewport(recording);
    let draggedPixels = 0;
    this.svg.addEventListener('pointerdown', () => {
      draggedPixels = 0;
    });
    this.svg.addEventListener('pointermove', ({ buttons, movementX, movementY }) => {
      if (buttons !== 1) return;
      draggedPixels += Math.hypot(movementX, movementY);
      this.viewport.panBy(movementX, movementY);
      if (draggedPixels > DRAG_PIXELS) this.draw(this.focus);
    });
    this.svg.addEventListener('pointerup', (event) => {
      const node = draggedPixels <= DRAG_PIXELS ? this.nodeNear(event) : undefined;
      if (node !== undefined) refocus({ node });
    });
    byId('zoom-in').addEventListener('click', () => this.zoomBy(2));
    byId('zoom-out').addEventListener('click', () => this.zoomBy(1 / 2));
    addEventListener('resize', () => this.draw(this.focus));
  }

  draw(focus: Focus): void {
    const { svg, viewport, recording } = this;
    const { slot, node, message } = focus;
    const journey = recording.journeys.get(message ?? '');
    this.focus = focus;
    viewport.fit(svg.clientWidth);
    svg.setAttribute('height', String(viewport.outerHeight));
    svg.classList.toggle('zoomed', viewport.zoom > 1);
    const transmissions = recording.transmissionsIn(slot);
    const senders = new Set(transmissions.map(([, , sender]) => sender));
    const isFew = recording.nodes.size <= MAX_NAMED_NODES;
    const radius = Math.min(5, Math.max(1.6, (viewport.zoom * viewport.width) / Math.sqrt(recording.nodes.size) / 10));
    const dots = [...recording.nodes].flatMap(([address, { id, isTraced }]) => {
      const { x, y } = viewport.toPixels(this.at(address));
      if (x < -5 || y < -5 || x > viewport.width + 5 || y > viewport.height + 5) return [];
      const [kind, r] = senders.has(address) ? ['sending', radius * 1.4] : [isTraced ? '' : 'faint', radius];
      const dot = shape('circle', { class: `node ${kind}`, cx: x, cy: y, r, 'data-id': id });
      return isFew && address !== node ? [dot, this.name(id, this.at(address))] : dot;
    });
    const scene = [
      faultsIn(recording, slot).map(({ region }) => this.region(region)),
      node !== undefined && this.disc('zone', this.at(node), recording.data.zoneRadius),
      transmissions.map(
        ([, , from, to, , isHeard]) =>
          to !== null && this.arrow(isHeard ? 'link' : 'link lost', this.at(from), this.at(to)),
      ),
      dots,
      journey && this.route(journey),
      node !== undefined && [this.marker('ring', this.at(node), 8), this.name(recording.node(node).id, this.at(node))],
    ];
    // An inner svg clips what it holds.
    fill(svg, viewport.axes(), shape('svg', viewport.frame, scene));
  }

  private at(address: number): Point {
    return this.recording.positionOf(address, this.focus.slot);
  }

  private zoomBy(factor: number): void {
    const { node } = this.focus;
    this.viewport.zoomBy(factor, factor > 1 && node !== undefined ? this.at(node) : undefined);
    this.draw(this.focus);
  }

  private nodeNear({ clientX, clientY }: PointerEvent): number | undefined {
    const { left, top } = this.svg.getBoundingClientRect();
    const { frame } = this.viewport;
    let [nearest, reach]: [number | undefined, number] = [undefined, CLICK_REACH_PIXELS];
    for (const address of this.recording.nodes.keys()) {
      const { x, y } = this.viewport.toPixels(this.at(address));
      const pixels = Math.hypot(left + frame.x + x - clientX, top + frame.y + y - clientY);
      if (pixels < reach) [nearest, reach] = [address, pixels];
    }
    return nearest;
  }

  private route({ stops, source, destination }: Journey): Child {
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
          wasCarried && this.arrow('carried', endsOf(hops[index - 1])[1], from),
          this.arrow(stop.slot > slot ? 'hop ahead' : 'hop', from, to),
        ];
      }),
      this.marker('holder', this.at(holder), 6),
      this.name('source', this.at(source), 18),
      this.name('destination', this.at(destination), 18),
    ];
  }

  /** The short way round a torus. Across an edge it leaves on one side, and arrives on the other. */
  private arrow(kind: string, from: Point, to: Point): SVGElement {
    const { period } = this.recording;
    const [dx, dy] = [wrapOffset(to.x - from.x, period), wrapOffset(to.y - from.y, period)];
    const crossesEdge = dx !== to.x - from.x || dy !== to.y - from.y;
    const starts = crossesEdge ? [from, { x: to.x - dx, y: to.y - dy }] : [from];
    const heading = Math.atan2(-dy, dx);
    const legs = starts.map((start) => {
      const [tail, tip] = [start, { x: start.x + dx, y: start.y + dy }].map((end) => this.viewport.toPixels(end));
      const barb = Math.min(7, Math.hypot(tip.x - tail.x, tip.y - tail.y) / 2);
      const [one, other] = [-0.4, 0.4].map(
        (turn) => `${tip.x - barb * Math.cos(heading + turn)} ${tip.y - barb * Math.sin(heading + turn)}`,
      );
      return `M${tail.x} ${tail.y}L${tip.x} ${tip.y}M${one}L${tip.x} ${tip.y}L${other}`;
    });
    return shape('path', { class: kind, d: legs.join('') });
  }

  private disc(kind: string, { x, y }: Point, radius: number): SVGElement[] {
    const { period } = this.recording.data;
    const shifts = period === null ? [0] : [-period, 0, period];
    const pixels = radius * this.viewport.pixelsPerUnit;
    return shifts.flatMap((right) => shifts.map((up) => this.marker(kind, { x: x + right, y: y + up }, pixels)));
  }

  private region(region: ReplayFault['region']): Child {
    if (!region || 'radius' in region) return region && this.disc('fault', region, region.radius);
    const corner = this.viewport.toPixels({ x: region.xMin, y: region.yMax });
    const opposite = this.viewport.toPixels({ x: region.xMax, y: region.yMin });
    return shape('path', { class: 'fault', d: `M${corner.x} ${corner.y}H${opposite.x}V${opposite.y}H${corner.x}Z` });
  }

  private marker(kind: string, point: Point, radiusPixels: number): SVGElement {
    const { x, y } = this.viewport.toPixels(point);
    return shape('circle', { class: kind, cx: x, cy: y, r: radiusPixels });
  }

  private name(text: string, point: Point, downPixels = -11): SVGElement {
    const { x, y } = this.viewport.toPixels(point);
    const anchor = x < 35 ? 'start' : x > this.viewport.width - 35 ? 'end' : 'middle';
    return shape('text', { class: 'name', x, y: y + downPixels, 'text-anchor': anchor }, shortened(text, 16));
  }
}
