/** `npm run bench` runs them all, in about forty minutes; `npm run bench -- ns3 workers` runs those. */

import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const BENCHMARKS = [
  'ns3',
  'packets',
  'audit',
  'wifi',
  'sleep',
  'settings',
  'workers',
  'startup',
  'far-field',
  'shadowing',
  'measured',
  'optimum',
  'c-agents',
  'firmware',
  'busy-waits',
  'trace-loading',
  'input-limits',
  'scale',
  'lost-messages',
  'million',
  'release',
  'accuracy',
  'hunt',
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
const unknown = chosen.find((name) => !BENCHMARKS.includes(name));
if (unknown) {
  console.error(`error: no benchmark "${unknown}". Choose from: ${BENCHMARKS.join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of chosen) {
  console.log(`\n## ${name}`);
  const { status } = spawnSync(process.execPath, [fileURLToPath(new URL(`${name}.js`, import.meta.url))], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
