/** What the audit and the route stretch add to a run's CPU time, against the same run with both taken out. */

import { fileURLToPath } from 'node:url';
import { loadScenario, withOverrides } from 'wanet';
import { AuditCollector } from '#src/measure/packet/audit/audit-collector.js';
import { PacketAuditor } from '#src/measure/packet/audit/auditor.js';
import { StretchMeter } from '#src/measure/packet/stretch/stretch-meter.js';
// The library's own `run` is bundled, with copies of the classes above.
import { run } from '#src/runtime/run.js';

const ROUNDS = 9;
/** Rounds that are not counted, in which the code is compiled. */
const WARM_ROUNDS = 2;
const HOOKS = [
  [PacketAuditor, ['powered', 'read', 'started', 'ended']],
  [AuditCollector, ['add']],
  [StretchMeter, ['add']],
];
const WORKLOADS = [
  ['geographic, 30 nodes', 'stale-rssi', { seconds: 80 }],
  ['collect, 30 nodes indoors', 'indoor', { seconds: 120, 'routing.stack': 'collect' }],
  ['geographic, 30 moving nodes', 'indoor', { mobility: { model: 'waypoint', speed: 1 } }],
  ['collect, 150 nodes', 'real-radio', { seconds: 5, 'routing.stack': 'collect', 'topology.poisson.meanNodes': 150 }],
  ['the C mesh, 5 nodes', 'firmware-mesh', { seconds: 1000 }],
];

// Swapping the methods between runs would discard their callers' compiled code, and time the compiler.
let isMeasuring = true;
for (const [{ prototype }, names] of HOOKS) {
  for (const name of names) {
    const method = prototype[name];
    prototype[name] = function (a, b, c) {
      if (isMeasuring) method.call(this, a, b, c);
    };
  }
}

async function timed(scenario, side) {
  isMeasuring = side === 1;
  const before = process.cpuUsage();
  const { fingerprint, knowledge } = await run(scenario, { workers: 0 });
  const { user, system } = process.cpuUsage(before);
  if (isMeasuring !== knowledge.unicasts > 0) throw new Error('the audit was not switched as asked');
  return { seconds: (user + system) / 1e6, fingerprint };
}

console.log('| Workload | Median ratio | Lower quartile | Upper quartile | Fingerprints |\n|---|---|---|---|---|');
for (const [name, file, overrides] of WORKLOADS) {
  const path = fileURLToPath(new URL(`../../topologies/${file}.yaml`, import.meta.url));
  const scenario = withOverrides(loadScenario(path), overrides);
  for (let round = 0; round < 2 * WARM_ROUNDS; round++) await timed(scenario, round % 2);
  const sides = [[], []];
  for (let round = 0; round < ROUNDS; round++)
    for (const side of round % 2 ? [0, 1] : [1, 0]) sides[side].push(await timed(scenario, side));
  const ratios = sides[1].map(({ seconds }, round) => seconds / sides[0][round].seconds).sort((a, b) => a - b);
  const isSame = new Set(sides.flat().map(({ fingerprint }) => fingerprint)).size === 1;
  if (!isSame) process.exitCode = 1;
  const figures = [0.5, 0.25, 0.75].map((share) => ratios[share * (ROUNDS - 1)].toFixed(2));
  console.log(`| ${[name, ...figures, isSame ? 'equal' : 'differ'].join(' | ')} |`);
}
