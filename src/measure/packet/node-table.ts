import { toCsv } from '../../files/output/csv.js';
import type { NodeResult } from './result.js';

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

function renamed(values: object, nameOf: (key: string) => string): Record<string, unknown> {
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [nameOf(key), value]));
}

/** CSV with a row for each node. */
export function nodeTable(nodes: NodeResult[], homes?: { x: Float64Array; y: Float64Array }): string {
  const rows = nodes.map(({ id, lost, seconds, reported, meanMilliamps, ...figures }, node) => ({
    id,
    ...(homes && { x: homes.x[node], y: homes.y[node] }),
    ...figures,
    ...renamed(lost, (cause) => `lost${capitalised(cause)}`),
    ...renamed(seconds, (state) => `${state}Seconds`),
    meanMilliamps,
    ...renamed(reported, (name) => `reported.${name}`),
  }));
  return toCsv([...new Set(rows.flatMap(Object.keys))], rows);
}
