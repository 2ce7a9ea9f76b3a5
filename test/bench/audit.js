/** What the audit and the route stretch add to a run's CPU time, against the same run with both taken out. */

import { fileURLToPath } from 'node:url';
import { loadScenario, withOverrides } from 'wanet';
import { AuditCollector } from '#src/measure/packet/audit/audit-collector.js';
import { PacketAuditor } from '#src/measure/packet/audit/auditor.js';
import { StretchMeter } from '#src/measure/packet/stretch/stretch-meter.js';
// The library's own is bundled, with copies of the classes above.
import { createEmulation } from '#src/runtime/run.js';

const [PAIRS, TURNS] = [3, 100];
const HOOKS = [
  [PacketAuditor, ['powered', 'read', 'started', 'ended']],
  [AuditCollector, ['add']],
  [StretchMeter, ['add']],
];
/** Each takes a second or two. In shorter runs the compiler's threads drown the difference. */
const WORKLOADS = [
  ['geographic, 30 nodes', 'stale-rssi', { seconds: 600 }],
  ['collect, 30 nodes indoors', 'indoor', { seconds: 1500, 'routing.stack': 'collect' }],
  ['geographic, 30 moving nodes', 'indoor', { seconds: 400, mobility: { model: 'waypoint', speed: 1 } }],
  ['collect, 150 nodes', 'real-radio', { seconds: 40, 'routing.stack': 'collect', 'topology.poisson.meanNodes': 150 }],
  ['the C mesh, 5 nodes', 'firmware-mesh', { seconds: 6000 }],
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

/** The two runs take short turns, so whatever else slows the machine slows both. */
async function compare(scenario) {
  const sides = [];
  for (isMeasuring of [false, true])
    sides.push({
      isMeasured: isMeasuring,
      emulation: await createEmulation(scenario, { workers: 0 }),
      microseconds: 0,
    });
  const timed = async (side, work) => {
    isMeasuring = side.isMeasured;
    const before = process.cpuUsage();
    side.answer = await work(side.emulation);
    const { user, system } = process.cpuUsage(before);
    side.microseconds += user + system;
  };
  for (let turn = 0; turn < TURNS; turn++)
    for (const side of turn % 2 ? sides : sides.toReversed())
      await timed(side, (emulation) => emulation.step(Math.ceil(emulation.totalSlots / TURNS)));
  for (const side of sides) {
    await timed(side, (emulation) => emulation.result());
    await side.emulation.close();
    if (side.isMeasured !== side.answer.knowledge.unicasts > 0) throw new Error('the audit was not switched as asked');
  }
  const [without, measured] = sides;
  if (without.answer.fingerprint !== measured.answer.fingerprint) throw new Error('measuring changed the run');
  return measured.microseconds / without.microseconds;
}

for (const [name, file, overrides] of WORKLOADS) {
  const path = fileURLToPath(new URL(`../../topologies/${file}.yaml`, import.meta.url));
  const scenario = withOverrides(loadScenario(path), overrides);
  const ratios = [];
  for (let pair = 0; pair < PAIRS; pair++) ratios.push((await compare(scenario)).toFixed(2));
  ratios.sort((a, b) => a - b);
  console.log(`${name}: ${ratios[PAIRS >> 1]}× (the median of ${ratios.join(', ')}), with the same fingerprint`);
}
