import { printable } from '../../files/output/terminal.js';
import { isPacketRadio } from '../../radios/catalogue.js';
import { describePacketSetting } from '../../scenario/plan/packet/describe-packet.js';
import type { Snapshot } from '../../study/layout/snapshot.js';
import { equipmentKeysOf, type LayoutSummary } from '../../study/layout/summary.js';
import { columns, figure } from '../print.js';

const LISTED_NODES = 5;

export function layoutView(summary: LayoutSummary, { isInMetres, scenario, links }: Snapshot): string {
  const { format, nodes, distinctPoints, extent, neighbours, parts, trace, atSeconds, zoneRadius, cutOff, sinks } =
    summary;
  const isPacket = isPacketRadio(scenario.radio);
  const isZoned = !isPacket && summary.linkRange === zoneRadius;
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
    ...areaRows(summary, isInMetres),
    isPacket
      ? ['radio', describePacketSetting(scenario, figure)]
      : ['zone radius', `${length(zoneRadius)}${zoneRadius === summary.rangeMetres ? ", the file's radio range" : ''}`],
    ...(isZoned ? [] : [['links', linkText(links, length)]]),
    [
      isZoned ? 'neighbours per zone' : 'neighbours',
      `${figure(neighbours.mean, 3)} on average, from ${neighbours.least} to ${neighbours.most}`,
    ],
    [
      'connected parts',
      parts.count === 1 ? '1' : `${figure(parts.count)}: the largest of size ${figure(parts.largest)}${isolated}`,
    ],
    ...namesRow(sinks.length > 1 ? 'sinks' : 'sink', sinks),
    ...namesRow('not relaying', summary.nonRelays),
    ...namesRow('cut off', cutOff),
  ];
  const keys = equipmentKeysOf(nodes);
  const listed = nodes
    .slice(0, LISTED_NODES)
    .map((node) => [node.id, figure(node.x), figure(node.y), ...keys.map((key) => String(node[key] ?? ''))]);
  const table = columns([['id', 'x', 'y', ...keys], ...listed]) + restOf(nodes, '\n… ');
  return [columns(rows), ...weakLinkTable(summary), table].join('\n\n');
}

function namesRow(label: string, ids: string[]): string[][] {
  return ids.length > 0 ? [[label, ids.slice(0, LISTED_NODES).map(printable).join(', ') + restOf(ids, ' ')]] : [];
}

function restOf({ length }: readonly unknown[], lead: string): string {
  return length > LISTED_NODES ? `${lead}and ${figure(length - LISTED_NODES)} more; --json lists all` : '';
}

function linkText(links: Snapshot['links'], length: (value: number) => string): string {
  if ('pairs' in links) return `${figure(links.pairs.length)}, measured in both directions`;
  return `up to ${length(links.range)}, ${links.limit}${links.blur ? ` without ${links.blur}` : ''}`;
}

function weakLinkTable({ weakLinks }: LayoutSummary): string[] {
  const rows = weakLinks.map(({ from, to, metres, marginDb, nodesBeyond }) => [
    `${printable(from)} – ${printable(to)}`,
    `${figure(metres, 3)} m`,
    `${marginDb.toFixed(1)} dB`,
    figure(nodesBeyond),
  ]);
  return rows.length > 0 ? [columns([['longest links needed', 'length', 'margin', 'nodes beyond'], ...rows])] : [];
}

function traceText({ durationSeconds, loops, movingNodes }: NonNullable<LayoutSummary['trace']>): string {
  const moving = movingNodes === 1 ? '1 node moves' : `${figure(movingNodes)} nodes move`;
  return `${figure(durationSeconds)} s${loops ? ', then again' : ''}; ${moving}`;
}

function areaRows({ area, density, wraps }: LayoutSummary, isInMetres: boolean): string[][] {
  const [unit, scale] = area >= 1e6 && isInMetres ? ['km²', 1e6] : [isInMetres ? 'm²' : '', 1];
  return [
    ['area', `${`${figure(area / scale)} ${unit}`.trim()}${wraps ? ', wrapped as a torus' : ''}`],
    ['density', `${figure(density * scale)} per ${unit || 'unit area'}`],
  ];
}
