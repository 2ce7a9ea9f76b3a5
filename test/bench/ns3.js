/** The matched workload beside ns-3, one thread each, in node-slots a CPU second. */

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { medianPair } from './frame-costs.js';
import { MATCHED, measure, whole } from './measure.js';
import { buildNs3 } from './ns3-build.js';

const SIZES = [
  { nodes: 100, slots: 50_000, ns3Slots: 2000 },
  { nodes: 1000, slots: 5000, ns3Slots: 60 },
  { nodes: 10_000, slots: 300, ns3Slots: 1 },
];
/** The two sides draw different layouts, so the physics are compared over several. */
const LAYOUTS = 12;

function runNs3(program, nodes, slots, run = 1) {
  const output = execFileSync(program, [`--n=${nodes}`, `--slots=${slots}`, `--RngRun=${run}`], { encoding: 'utf8' });
  const field = (name) => Number(new RegExp(`${name}=(\\S+)`).exec(output)[1]);
  return { perCpuSecond: field('node_slots_per_s'), progressPerTransmission: field('reward_per_tx') };
}

const withCost = (side) => ({ ...side, microseconds: 1e6 / side.perCpuSecond });
const describe = ({ perCpuSecond, progressPerTransmission }) =>
  `${whole(perCpuSecond)} node-slots/s (distance × rate ${progressPerTransmission.toFixed(2)})`;

function overLayouts(take) {
  const values = Array.from({ length: LAYOUTS }, (_, layout) => take(layout + 1).progressPerTransmission);
  const mean = values.reduce((sum, value) => sum + value) / LAYOUTS;
  const standardError = Math.hypot(...values.map((value) => value - mean)) / Math.sqrt(LAYOUTS * (LAYOUTS - 1));
  return `${mean.toFixed(3)} ± ${standardError.toFixed(3)}`;
}

const folder = mkdtempSync(join(tmpdir(), 'wanet-bench-'));
try {
  const program = buildNs3('ns3-aloha.cc', [], folder);
  for (const { nodes, slots, ns3Slots } of SIZES) {
    const runOurs = () => withCost(measure(nodes, slots, MATCHED));
    const runTheirs = () => withCost(runNs3(program, nodes, ns3Slots));
    const { first, second, ratio } = program ? await medianPair(runOurs, runTheirs) : { first: runOurs() };
    const against = second ? `, ns-3 ${describe(second)}: ${ratio}` : '';
    console.log(`${whole(nodes)} nodes: wanet ${describe(first)}${against}`);
  }
  const ours = overLayouts((seed) => measure(300, 100, { ...MATCHED, seed }));
  const theirs = program ? `, ns-3 ${overLayouts((run) => runNs3(program, 300, 100, run))}` : '';
  console.log(
    `Distance × rate per transmission, ${LAYOUTS} layouts of 300 nodes, ± standard error: wanet ${ours}${theirs}`,
  );
} finally {
  rmSync(folder, { recursive: true });
}
