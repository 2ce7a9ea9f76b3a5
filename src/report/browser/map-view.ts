import type { Selection } from '../../files/input/values.js';
import { NO_WRAP, type Point, wrapOffset } from '../../math/plane.js';
import { FAR_REACHES, placeLabels } from '../place-labels.js';
import { byId, type Child, fill, shape } from './dom.js';
import { type MapArea, Viewport } from './viewport.js';

const CLICK_REACH_PIXELS = 24;
const DRAG_PIXELS = 4;
export const MAX_NAMED_NODES = 30;

type Label = [text: string, place: Point];

/** What a map shows, and does with a click. */
export interface Scene<Node> {
  redraw(): void;
  places(): Iterable<[Node, Point]>;
  pick(node: Node): void;
  /** What zooming in closes in on. */
  target(): Point | undefined;
}

/** The page's map, and the marks that go on it. A click picks the nearest node, and a drag pans. */
export class MapView<Node> {
  private readonly svg = byId<SVGSVGElement>('field');
  private readonly viewport: Viewport;

  constructor(
    private readonly area: MapArea,
    private readonly scene: Scene<Node>,
  ) {
    this.viewport = new Viewport(area);
    let draggedPixels = 0;
    this.svg.addEventListener('pointerdown', () => {
      draggedPixels = 0;
    });
    this.svg.addEventListener('pointermove', ({ buttons, movementX, movementY }) => {
      if (buttons !== 1) return;
      draggedPixels += Math.hypot(movementX, movementY);
      this.viewport.panBy(movementX, movementY);
      if (draggedPixels > DRAG_PIXELS) scene.redraw();
    });
    this.svg.addEventListener('pointerup', (event) => {
      const node = draggedPixels <= DRAG_PIXELS ? this.nodeNear(event) : undefined;
      if (node !== undefined) scene.pick(node);
    });
    byId('zoom-in').addEventListener('click', () => this.zoomBy(2));
    byId('zoom-out').addEventListener('click', () => this.zoomBy(1 / 2));
    addEventListener('resize', () => scene.redraw());
  }

  /** The marks are made once the map has its size. */
  draw(marks: () => Child): void {
    const { svg, viewport } = this;
    viewport.fit(svg.clientWidth);
    svg.setAttribute('height', String(viewport.outerHeight));
    svg.classList.toggle('zoomed', viewport.zoom > 1);
    // An inner svg clips what it holds.
    fill(svg, viewport.axes(), shape('svg', viewport.plotBox, marks()));
  }

  /** For one of so many nodes. */
  dotRadius(nodeCount: number): number {
    const { zoom, width } = this.viewport;
    return Math.min(5, Math.max(1.6, (zoom * width) / Math.sqrt(nodeCount) / 10));
  }

  /** A dot, or a cross for a node that has crashed. Nothing if it is out of sight. */
  node(id: string, point: Point, radius: number, kind: string): SVGElement | undefined {
    const { width, height } = this.viewport;
    const { x, y } = this.viewport.toPixels(point);
    if (x < -5 || y < -5 || x > width + 5 || y > height + 5) return undefined;
    if (kind !== 'crashed')
      return shape('circle', { class: `node ${kind}`, cx: x, cy: y, r: radius, 'data-id': id }, shape('title', {}, id));
    const side = 2 * Math.max(3, radius);
    const d = `M${x - side / 2} ${y - side / 2}l${side} ${side}m0 ${-side}l${-side} ${side}`;
    return shape('path', { class: kind, d, 'data-id': id }, shape('title', {}, id));
  }

  /** The short way round a torus. Across an edge it leaves on one side, and arrives on the other. */
  arrow(kind: string, from: Point, to: Point): SVGElement {
    const period = this.area.period ?? NO_WRAP;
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

  disc(kind: string, { x, y }: Point, radius: number): SVGElement[] {
    const { period } = this.area;
    const shifts = period === null ? [0] : [-period, 0, period];
    const pixels = radius * this.viewport.pixelsPerUnit;
    return shifts.flatMap((right) => shifts.map((up) => this.marker(kind, { x: x + right, y: y + up }, pixels)));
  }

  region(region: Selection['region']): Child {
    if (!region || 'radius' in region) return region && this.disc('fault', region, region.radius);
    const corner = this.viewport.toPixels({ x: region.xMin, y: region.yMax });
    const opposite = this.viewport.toPixels({ x: region.xMax, y: region.yMin });
    return shape('path', { class: 'fault', d: `M${corner.x} ${corner.y}H${opposite.x}V${opposite.y}H${corner.x}Z` });
  }

  marker(kind: string, point: Point, radiusPixels: number): SVGElement {
    const { x, y } = this.viewport.toPixels(point);
    return shape('circle', { class: kind, cx: x, cy: y, r: radiusPixels });
  }

  /** Of the nodes in sight, as far as there is room. The `others` are named only where few are in sight. */
  names(labels: Label[], others: Label[]): Child {
    const { width, height } = this.viewport;
    const within = (all: Label[]) =>
      all
        .map(([id, place]) => ({ id, ...this.viewport.toPixels(place) }))
        .filter(({ x, y }) => x >= 0 && y >= 0 && x <= width && y <= height);
    const dots = within(others);
    const inSight = [...within(labels), ...(dots.length <= MAX_NAMED_NODES ? dots : [])];
    const bounds = [width, height].map((most) => [0, most]);
    return placeLabels(inSight, 1, { dots: [...inSight, ...dots], bounds, reaches: FAR_REACHES }).map(
      ({ id, x, y, leader }) => [
        shape('path', { class: 'leader', d: `M${leader.x} ${leader.y}L${leader.toX} ${leader.toY}` }),
        shape('text', { class: 'name', x, y: y + 3.5, 'text-anchor': 'middle' }, id),
      ],
    );
  }

  private zoomBy(factor: number): void {
    this.viewport.zoomBy(factor, factor > 1 ? this.scene.target() : undefined);
    this.scene.redraw();
  }

  private nodeNear({ clientX, clientY }: PointerEvent): Node | undefined {
    const { left, top } = this.svg.getBoundingClientRect();
    const { plotBox } = this.viewport;
    let [nearest, reach]: [Node | undefined, number] = [undefined, CLICK_REACH_PIXELS];
    for (const [node, place] of this.scene.places()) {
      const { x, y } = this.viewport.toPixels(place);
      const pixels = Math.hypot(left + plotBox.x + x - clientX, top + plotBox.y + y - clientY);
      if (pixels < reach) [nearest, reach] = [node, pixels];
    }
    return nearest;
  }
}
