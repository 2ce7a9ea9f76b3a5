/** What a short command costs, in CPU time, beside a bare `node` and beside the last release. Run `npm run build` first. */

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../support/cli.js';
import { builtRelease } from './built-release.js';

const [PAIRS, STARTS] = [3, 5];

const folder = mkdtempSync(join(tmpdir(), 'wanet-bench-'));
const [scenario, clock, bare] = ['small.json', 'clock.cjs', 'bare.cjs'].map((name) => join(folder, name));

const CLOCK = `if (require('node:worker_threads').isMainThread) process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  require('node:fs').writeSync(1, '\\n' + (user + system) / 1000);
});`;

const cpuMs = (args) =>
  Number(
    execFileSync(process.execPath, ['--require', clock, ...args], { encoding: 'utf8', stdio: 'pipe' })
      .split('\n')
      .at(-1),
  );

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The two take turns, and each keeps its cheapest start. */
function pairOf(ours, theirs) {
  const starts = Array.from({ length: STARTS }, () => [cpuMs(ours), cpuMs(theirs)]);
  return [0, 1].map((side) => Math.min(...starts.map((start) => start[side])));
}

function compare(name, ours, other, theirs) {
  const pairs = Array.from({ length: PAIRS }, () => pairOf(ours, theirs));
  const ratios = pairs.map(([a, b]) => a / b);
  const all = ratios.map((ratio) => ratio.toFixed(2)).join(', ');
  console.log(
    `${name}: ${median(pairs.map(([a]) => a)).toFixed(0)} ms, ${median(ratios).toFixed(2)}× ${other} (${all})`,
  );
}

const command = (root, ...args) => [join(root, '.install/wanet.js'), ...args];
const smallRun = (workers) => (root) => command(root, 'run', scenario, '--json', '--workers', workers);
const BESIDE_RELEASE = {
  'importing the library': (root) => [join(root, 'dist/src/index.js')],
  'a run of 40 nodes for 100 slots': smallRun('0'),
  'the same on two workers': smallRun('2'),
};

try {
  writeFileSync(scenario, JSON.stringify({ slots: 100, topology: { poisson: { meanNodes: 40 } } }));
  writeFileSync(clock, CLOCK);
  writeFileSync(bare, '');
  for (const flag of ['--version', '--help']) compare(`wanet ${flag}`, command(ROOT, flag), 'a bare node', [bare]);
  const release = builtRelease(folder);
  for (const [name, argsIn] of Object.entries(BESIDE_RELEASE))
    compare(name, argsIn(ROOT), 'the release', argsIn(release));
} finally {
  rmSync(folder, { recursive: true });
}
