import { type DataDocument, isRecord } from '../../input/data-document.js';
import { MAX_MAGNITUDE } from '../../reading/numbers.js';
import { errorAt } from '../../reading/source.js';
import type { LayoutSource, Reading } from '../reading.js';
import { readNodeList } from './node-list.js';

/** OTNS's MeterPerUnit, which its files do not state. */
const DEFAULT_METRES_PER_UNIT = 0.1;
const NODE_TYPES = /^(?:router|reed|fed|med|sed|ssed|br|mtd|ftd|wifi|matter)$/;

/** A `network` section or Thread's device types tell OTNS from any other list with `pos`. */
export function isOtns(value: unknown): boolean {
  if (!isRecord(value) || !Array.isArray(value.nodes)) return false;
  const nodes = value.nodes.filter(isRecord).filter(({ pos }) => Array.isArray(pos));
  if (nodes.length === 0) return false;
  const { network } = value;
  if (isRecord(network) && ('pos-shift' in network || 'radio-range' in network || 'base-id' in network)) return true;
  return nodes.every(({ type }) => typeof type === 'string' && NODE_TYPES.test(type));
}

/** An OpenThread Network Simulator topology: `nodes[].pos` plus `network.pos-shift`. */
export function readOtns(source: LayoutSource, document: DataDocument): Reading {
  const root = isRecord(document.value) ? document.value : {};
  const network = isRecord(root.network) ? root.network : {};
  const shift = network['pos-shift'] ?? [0, 0];
  if (!Array.isArray(shift) || shift.length < 2 || !shift.every(Number.isFinite)) {
    throw errorAt(source, document.lineOf(['network', 'pos-shift']), 'pos-shift must be numbers, as in [100, 50, 0]');
  }
  const options = { ...source.options, unit: source.options.unit ?? DEFAULT_METRES_PER_UNIT };
  const { entries, unit } = readNodeList({ ...source, options }, document);
  for (const entry of entries) {
    if (entry.x !== undefined) entry.x += shift[0];
    if (entry.y !== undefined) entry.y += shift[1];
  }
  return { entries, unit, range: sharedRange(root.nodes, network['radio-range']) };
}

/** A node's range overrides the network's. Only one that all nodes share can be the zone. */
function sharedRange(nodes: unknown, networkRange: unknown): number | undefined {
  const records = Array.isArray(nodes) ? nodes.filter(isRecord) : [];
  const ranges = new Set(records.map((node) => node['radio-range'] ?? networkRange));
  const [range] = ranges;
  return ranges.size === 1 && typeof range === 'number' && range > 0 && range <= MAX_MAGNITUDE ? range : undefined;
}
