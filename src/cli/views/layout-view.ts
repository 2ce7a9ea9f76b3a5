import type { LayoutSummary } from '../../study/layout/summary.js';
import { columns, figure } from '../print.js';

const LISTED_NODES = 5;

export function layoutView(summary: LayoutSummary, isInMetres: boolean): string {
  const { format, nodes, distinctPoints, extent, neighbours, parts, trace, atSeconds, zoneRadius } = summary;
  const length = (value: number): string => `${figure(value)}${isInMetres ? ' m' : ''}`;
  const span = (least: number, most: number): string => `${figure(least)} to ${length(most)}`;
  const crowding = distinctPoints < nodes.length ? `, on ${figure(distinctPoints)} points` : '';
  const isolated = parts.isolated > 0 ? `, and ${figure(parts.isolated)} with no neighbour` : '';
  const rows = [
    ['format', format],
    ['nodes', `${figure(nodes.length)}${crowding}`],
    ...(trace ? [['trace', traceText(trace)]] : []),
    ...(trace || atSeconds > 0 ? [['shown at', `${atSeconds} s`]] : []),
    ['extent', `x ${span(extent.xMin, extent.xMax)}, y ${span(extent.yMin, extent.yMax)}`],
    ...groundRows(summary, isInMetres),
    ['zone radius', `${length(zoneRadius)}${zoneRadius === summary.rangeMetres ? ", the file's radio range" : ''}`],
    ['neighbours per zone', `${figure(neighbours.mean, 3)} on average, from ${neighbours.least} to ${neighbours.most}`],
    [
      'connected parts',
      parts.count === 1 ? '1' : `${figure(parts.count)}: the largest of size ${figure(parts.largest)}${isolated}`,
    ],
  ];
  const listed = nodes
    .slice(0, LISTED_NODES)
    .map(({ id, x, y }) => [id.replace(/\p{Cc}/gu, ' '), figure(x), figure(y)]);
  const rest =
    nodes.length > LISTED_NODES ? `\n… and ${figure(nodes.length - LISTED_NODES)} more; --json lists all` : '';
  return `${columns(rows)}\n\n${columns([['id', 'x', 'y'], ...listed])}${rest}`;
}

function traceText({ durationSeconds, loops, movingNodes }: NonNullable<LayoutSummary['trace']>): string {
  const moving = movingNodes === 1 ? '1 node moves' : `${figure(movingNodes)} nodes move`;
  return `${figure(durationSeconds)} s${loops ? ', then again' : ''}; ${moving}`;
}

function groundRows({ area, density, wraps }: LayoutSummary, isInMetres: boolean): string[][] {
  const [unit, scale] = area >= 1e6 && isInMetres ? ['km²', 1e6] : [isInMetres ? 'm²' : '', 1];
  return [
    ['area', `${`${figure(area / scale)} ${unit}`.trim()}${wraps ? ', wrapped as a torus' : ''}`],
    ['density', `${figure(density * scale)} per ${unit || 'unit area'}`],
  ];
}
