import { significant } from '../format.js';
import type { Decibels, Decision } from '../replay/data.js';
import { type Child, element, shape } from './dom.js';
import type { Recording } from './recording.js';

const HALF_PIXELS = 120;
const PLOT_PIXELS = 104;
/** In zone radii. A neighbour farther off is drawn at the rim. */
const MAX_REACH = 1.6;

/** A dot's area follows the gain. */
function dotRadius(gainDb: Decibels): number {
  return Math.min(13, Math.max(1.5, 5 * 10 ** ((gainDb ?? -100) / 20)));
}

const cross = (x: number, y: number): SVGElement =>
  shape('path', { class: 'gone', d: `M${x - 4} ${y - 4}l8 8m0 -8l-8 8` });

/** The zone as the node believes it to be, beside the zone as it is, to one scale. */
export function zonePlots(recording: Recording, [, , , relay, , , , , , neighbours]: Decision): Child {
  const { zoneRadius } = recording.data;
  const distances = neighbours.flatMap(([, dx, dy, , , belief]) => [
    Math.hypot(dx, dy),
    belief ? Math.hypot(belief[0], belief[1]) : 0,
  ]);
  const reach = Math.min(MAX_REACH * zoneRadius, Math.max(zoneRadius, ...distances));
  const zonePixels = (PLOT_PIXELS * zoneRadius) / reach;

  function dot(address: number, dx: number, dy: number, gainDb: Decibels, kind: '' | 'unknown' | 'gone'): Child {
    const scale = PLOT_PIXELS / Math.max(reach, Math.hypot(dx, dy));
    const [x, y, r] = [dx * scale, -dy * scale, dotRadius(gainDb)];
    const { id, name } = recording.node(address);
    const isChosen = address === relay;
    const look = `neighbour ${isChosen ? 'chosen' : kind === 'unknown' ? kind : ''}`;
    const anchor = Math.abs(x) < PLOT_PIXELS / 3 ? 'middle' : x > 0 ? 'end' : 'start';
    const label = { class: 'name', x, y: y > 0 ? y - r - 4 : y + r + 12, 'text-anchor': anchor };
    return [
      isChosen && shape('path', { class: 'choice', d: `M0 0L${x} ${y}` }),
      shape('circle', { class: look, cx: x, cy: y, r, 'data-address': address }, shape('title', {}, id)),
      kind === 'gone' && cross(x, y),
      isChosen && shape('text', label, name),
    ];
  }

  function plot(title: string, dots: Child): HTMLElement {
    const svg = shape(
      'svg',
      {
        viewBox: `${-HALF_PIXELS} ${-HALF_PIXELS} ${2 * HALF_PIXELS} ${2 * HALF_PIXELS}`,
        role: 'img',
        'aria-label': title,
      },
      shape('circle', { class: 'zone', r: zonePixels }),
      dots,
      shape('rect', { x: -3.5, y: -3.5, width: 7, height: 7 }),
    );
    return element('figure', {}, element('figcaption', {}, title), svg);
  }

  const believed = neighbours.map(
    ([address, , , , , belief]) => belief && dot(address, belief[0], belief[1], belief[2], ''),
  );
  const actual = neighbours.map(([address, dx, dy, gainDb, inZone, belief]) =>
    dot(address, dx, dy, gainDb, !inZone ? 'gone' : belief ? '' : 'unknown'),
  );
  const sample = (kind: string): SVGElement => shape('circle', { class: `neighbour ${kind}`, cx: 11, cy: 7, r: 5 });
  const key = (mark: SVGElement, meaning: string): HTMLElement =>
    element('li', {}, shape('svg', { viewBox: '0 0 22 14' }, mark), meaning);
  return [
    element('div', { class: 'twins' }, plot('What it believes', believed), plot('What is true', actual)),
    element(
      'ul',
      { class: 'legend' },
      key(sample(''), 'area: fading gain'),
      key(sample('chosen'), 'relay'),
      key(sample('unknown'), 'unknown to it'),
      key(cross(11, 7), 'gone'),
      key(shape('circle', { class: 'zone', cx: 11, cy: 7, r: 6 }), `zone, ${significant(zoneRadius, 3)} m in radius`),
    ),
  ];
}
