import type { Point } from '../../math/plane.js';
import { leastAndMostOf } from '../../math/sums.js';
import { roundStep } from '../format.js';
import { shape } from './dom.js';

const MARGIN = { left: 52, right: 6, top: 4, bottom: 38 };
const MAX_HEIGHT_PIXELS = 520;
const MAX_ZOOM = 4096;
const TICK_PIXELS = 70;

export interface MapArea {
  period: number | null;
  zoneRadius: number;
  /** What must be in sight. Left out: the whole torus. */
  places?: Point[];
  /** The coordinates only lay out a graph, so they get no axes. */
  isGraph?: boolean;
}

/** The part of the plane on show, with one scale for both axes. */
export class Viewport {
  width = 0;
  height = 0;
  zoom = 1;
  pixelsPerUnit = 1;
  private centre: Point;
  private readonly middle: Point;
  private readonly span: Point;

  constructor(private readonly area: MapArea) {
    const [across, up] = (['x', 'y'] as const).map((axis) => extentOf(area, axis));
    const side = Math.max(across.span, up.span) || 2 * area.zoneRadius;
    const padding = area.places ? side / 8 : 0;
    this.middle = this.centre = { x: across.middle, y: up.middle };
    this.span = { x: Math.max(across.span + padding, side / 2), y: Math.max(up.span + padding, side / 2) };
  }

  get outerHeight(): number {
    return this.height + MARGIN.top + MARGIN.bottom;
  }

  get plotBox(): Record<string, number> {
    return { x: MARGIN.left, y: MARGIN.top, width: this.width, height: this.height };
  }

  fit(outerWidth: number): void {
    const room = Math.max(100, outerWidth - MARGIN.left - MARGIN.right);
    const scale = Math.min(room / this.span.x, MAX_HEIGHT_PIXELS / this.span.y);
    [this.width, this.height] = [this.span.x * scale, this.span.y * scale];
    this.pixelsPerUnit = scale * this.zoom;
  }

  zoomBy(factor: number, toward = this.centre): void {
    this.zoom = Math.min(MAX_ZOOM, Math.max(1, this.zoom * factor));
    this.centreOn(toward);
  }

  panBy(rightPixels: number, downPixels: number): void {
    const { centre, pixelsPerUnit } = this;
    this.centreOn({ x: centre.x - rightPixels / pixelsPerUnit, y: centre.y + downPixels / pixelsPerUnit });
  }

  /** Within the plot box. */
  toPixels({ x, y }: Point): Point {
    const { centre, pixelsPerUnit, width, height } = this;
    return { x: width / 2 + (x - centre.x) * pixelsPerUnit, y: height / 2 - (y - centre.y) * pixelsPerUnit };
  }

  axes(): SVGElement[] {
    const { width, height, pixelsPerUnit, centre } = this;
    const ground = shape('rect', { class: 'ground', ...this.plotBox });
    if (this.area.isGraph) return [ground];
    const step = roundStep(TICK_PIXELS / pixelsPerUnit);
    const ticks = (middle: number, pixels: number): number[] => {
      const reach = (pixels / 2 + 0.01) / pixelsPerUnit;
      const first = Math.ceil((middle - reach) / step);
      return Array.from(
        { length: Math.floor((middle + reach) / step) - first + 1 },
        (_, tick) => (first + tick) * step,
      );
    };
    const label = (value: number): string => String(Number(value.toPrecision(12))).replace('-', '−');
    const [left, top, bottom] = [MARGIN.left, MARGIN.top, MARGIN.top + height];
    const centred = { 'text-anchor': 'middle' };
    const upright = (x: number, y: number) => ({ ...centred, transform: `translate(${x} ${y}) rotate(-90)` });
    return [
      ground,
      ...ticks(centre.x, width).flatMap((value) => {
        const x = left + this.toPixels({ x: value, y: 0 }).x;
        return [
          shape('path', { class: 'grid', d: `M${x} ${top + 1}v${height - 2}` }),
          shape('text', { x, y: bottom + 15, ...centred }, label(value)),
        ];
      }),
      ...ticks(centre.y, height).flatMap((value) => {
        const y = top + this.toPixels({ x: 0, y: value }).y;
        const text = label(value);
        const place = text.length > 5 ? upright(left - 8, y) : { x: left - 6, y: y + 4, 'text-anchor': 'end' };
        return [shape('path', { class: 'grid', d: `M${left + 1} ${y}h${width - 2}` }), shape('text', place, text)];
      }),
      shape('text', { x: left + width / 2, y: bottom + 33, ...centred }, 'x (m)'),
      shape('text', upright(12, top + height / 2), 'y (m)'),
    ];
  }

  private centreOn(point: Point): void {
    const held = (axis: 'x' | 'y'): number => {
      const slack = (this.span[axis] / 2) * (1 - 1 / this.zoom);
      return Math.min(this.middle[axis] + slack, Math.max(this.middle[axis] - slack, point[axis]));
    };
    this.centre = { x: held('x'), y: held('y') };
  }
}

function extentOf({ places, period }: MapArea, axis: 'x' | 'y'): { middle: number; span: number } {
  if (!places) return { middle: (period ?? 0) / 2, span: period ?? 0 };
  const [least, most] = leastAndMostOf(places.map((place) => place[axis]));
  return { middle: (least + most) / 2, span: most - least };
}
