import { join } from 'node:path';
import { readTrace, run, withOverrides } from 'wanet';
import { folderWith } from './folder.js';

export const torus = (meanNodes, overrides = {}) =>
  withOverrides({ topology: { poisson: { meanNodes, exactCount: true } } }, overrides);

/** A quick network with all the defaults: beacons, Jakes fading, saturated traffic. */
export const small = (overrides = {}) =>
  torus(60, { slots: 300, warmupSlots: 50, 'routing.zoneNodes': 12, ...overrides });

/** Nodes at [x, y], with ids from "0". */
export const listed = (points, overrides = {}) =>
  withOverrides({ topology: { nodes: points.map(([x, y], id) => ({ id: String(id), x, y })) } }, overrides);

export const PAPER = {
  'knowledge.mode': 'ideal',
  'channel.fading.model': 'iid',
  'traffic.model': 'none',
  warmupSlots: 0,
};

export const withoutTiming = ({ timing: _timing, ...result }) => result;

export async function traced(t, scenario, options = {}) {
  const file = join(folderWith(t), 'trace.msgpack');
  const result = await run(scenario, { ...options, trace: { file, ...options.trace } });
  const records = [...readTrace(file).records()];
  const only = (type) => records.filter((record) => record.type === type);
  return {
    result,
    file,
    records,
    decisions: only('decision'),
    transmissions: only('transmission'),
    messages: only('message'),
  };
}
