/** What GeoJSON, KML and GPX share: named things on a map, which stand still or have a timed path. */

import { excerpt } from '../../input/lines.js';
import { warn } from '../../reading/source.js';
import { readTimes } from '../../tables/times.js';
import { distinctNames } from '../node-ids.js';
import { setting } from '../option-names.js';
import { checkNodeCount, checkRecordCount, type Entry, type LayoutSource, type Reading } from '../reading.js';

export interface Fix extends Entry {
  time?: string;
}

/** With no fix it is some other shape, with one a point, and with more a track. */
export interface MapFeature {
  name?: string;
  fixes: Fix[];
  line(): number | undefined;
}

/** Points that have times and share a name are one node's log, as in a table. */
export function readFeatures(source: LayoutSource, features: MapFeature[], placeName: string): Reading {
  const { idColumn, timeColumn } = source.options;
  const nodes = timeColumn === 'none' || idColumn === 'none' ? features : joinedByName(source, features);
  checkNodeCount(source, nodes.length);
  const names = nodes.map(({ name }) => (idColumn === 'none' ? undefined : name));
  if (nodes.every(({ fixes }) => fixes.length < 2)) {
    const entries = nodes.map(({ fixes: [fix], line }, node): Entry => ({ ...fix, line, id: names[node] }));
    return { entries, unit: 'degrees', placeName, areNames: true };
  }

  const prefix = names.some(Boolean) ? 'unnamed-' : '';
  const ids = distinctNames(
    source,
    names.map((name, node) => name || `${prefix}${node}`),
  );
  // When a point was marked has no bearing on the tracks' clock.
  const timed = nodes.flatMap(({ fixes }) => (fixes.length > 1 ? fixes : []));
  checkRecordCount(source, timed.length);
  const seconds = readTimes(source, { cells: timed.map(({ time = '' }) => time), lineOf: (row) => timed[row].line() });
  for (const [row, fix] of timed.entries()) fix.seconds = seconds[row];
  const entries = nodes.flatMap(({ fixes, line }, node): Entry[] => {
    for (const fix of fixes) fix.id = ids[node];
    return fixes.length > 0 ? fixes : [{ line }];
  });
  return { entries, unit: 'degrees', isLog: true };
}

function joinedByName(source: LayoutSource, features: MapFeature[]): MapFeature[] {
  const logs = new Map<string, MapFeature>();
  let points = 0;
  const joined = features.flatMap((feature) => {
    const { name, fixes } = feature;
    if (!name || fixes.length !== 1 || !fixes[0].time) return [feature];
    points++;
    const log = logs.get(name);
    if (log) log.fixes.push(fixes[0]);
    else logs.set(name, { ...feature, fixes: [...fixes] });
    return log ? [] : (logs.get(name) ?? []);
  });
  const moving = [...logs.values()].find(({ fixes }) => fixes.some(({ time }) => time !== fixes[0].time));
  // Where few names repeat, they are sites that were named alike.
  if (!moving || (source.options.timeColumn === undefined && 4 * logs.size > 3 * points)) return features;
  if (source.options.timeColumn === undefined && 2 * logs.size > points) {
    const reading = `was read as a log, since points such as ${excerpt(moving.name ?? '')} repeat at other times`;
    warn(source, `${reading}. If they are separate nodes, use ${setting({ timeColumn: 'none' })}.`);
  }
  return joined;
}
