/** The matched workload beside ns-3, one thread each, in node-slots a CPU second. */

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fastestOf, MATCHED, measure, whole } from './measure.js';

const SOURCE = fileURLToPath(new URL('ns3-aloha.cc', import.meta.url));
const LIBRARIES = ['spectrum', 'propagation', 'mobility', 'network', 'core'].map((name) => `-lns3-${name}`);
const SIZES = [
  { nodes: 100, slots: 50_000, ns3Slots: 2000, rounds: 5 },
  { nodes: 1000, slots: 5000, ns3Slots: 60, rounds: 5 },
  { nodes: 10_000, slots: 300, ns3Slots: 1, rounds: 3 },
];
/** The two sides draw different layouts, so the physics are compared over several. */
const LAYOUTS = 12;

function build(program) {
  try {
    execFileSync('g++', ['-std=c++17', '-O3', '-march=native', SOURCE, '-o', program, ...LIBRARIES], { stdio: 'pipe' });
    return true;
  } catch {
    console.log(
      'ns-3 did not build (on Debian: apt-get install g++ libns3-dev libgsl-dev), so this is our side alone.',
    );
    return false;
  }
}

function runNs3(program, nodes, slots, run = 1) {
  const output = execFileSync(program, [`--n=${nodes}`, `--slots=${slots}`, `--RngRun=${run}`], { encoding: 'utf8' });
  const field = (name) => Number(new RegExp(`${name}=(\\S+)`).exec(output)[1]);
  return { perCpuSecond: field('node_slots_per_s'), progressPerTransmission: field('reward_per_tx') };
}

function overLayouts(take) {
  const values = Array.from({ length: LAYOUTS }, (_, layout) => take(layout + 1).progressPerTransmission);
  const mean = values.reduce((sum, value) => sum + value) / LAYOUTS;
  const standardError = Math.hypot(...values.map((value) => value - mean)) / Math.sqrt(LAYOUTS * (LAYOUTS - 1));
  return `${mean.toFixed(3)} ± ${standardError.toFixed(3)}`;
}

const folder = mkdtempSync(join(tmpdir(), 'wanet-bench-'));
const program = join(folder, 'aloha');
try {
  const hasNs3 = build(program);
  for (const { nodes, slots, ns3Slots, rounds } of SIZES) {
    const sides = [() => measure(nodes, slots, MATCHED), ...(hasNs3 ? [() => runNs3(program, nodes, ns3Slots)] : [])];
    const [ours, theirs] = fastestOf(rounds, sides);
    const describe = (side) =>
      `${whole(side.perCpuSecond)} node-slots/s (distance × rate ${side.progressPerTransmission.toFixed(2)})`;
    const against = theirs
      ? `, ns-3 ${describe(theirs)}: ${(ours.perCpuSecond / theirs.perCpuSecond).toFixed(1)}×`
      : '';
    console.log(`${whole(nodes)} nodes: wanet ${describe(ours)}${against}`);
  }
  const ours = overLayouts((seed) => measure(300, 100, { ...MATCHED, seed }));
  const theirs = hasNs3 ? `, ns-3 ${overLayouts((run) => runNs3(program, 300, 100, run))}` : '';
  console.log(
    `Distance × rate per transmission, ${LAYOUTS} layouts of 300 nodes, ± standard error: wanet ${ours}${theirs}`,
  );
} finally {
  rmSync(folder, { recursive: true });
}
