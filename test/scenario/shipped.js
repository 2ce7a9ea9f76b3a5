import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadScenario, run } from 'wanet';
import { ROOT } from '../support/cli.js';

export const SHIPPED = readdirSync(join(ROOT, 'topologies')).filter((file) => file.endsWith('.yaml'));

/** It has 10,000 nodes, or code to compile. */
export const isHeavy = (name) => /^(large|firmware-)/.test(name);

export async function checkShipped(t, name) {
  const file = join(ROOT, 'topologies', name);
  t.regex(readFileSync(file, 'utf8'), /^# \w/);
  const drain = loadScenario(file).traffic.drainSeconds ? { 'traffic.drainSeconds': 0 } : {};
  const scenario = loadScenario(file, { slots: 2, warmupSlots: 2, 'measure.windowSlots': 1, ...drain });
  t.is((await run(scenario, { workers: 0 })).slots, 2, name);
}
