/** Today's build beside the last release, which is built from this clone's history with its own packages. */

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { endToEndScenario } from '#src/paper/design.js';
import { ROOT } from '../support/cli.js';
import { grid, load, loadOverrides, packetScenario, stackSource } from '../support/packets.js';
import { MATCHED, measure, measureScenario } from './measure.js';

const RELEASE_COMMIT = '86fd65d';
const PAIRS = 3;

const folder = mkdtempSync(join(tmpdir(), 'wanet-bench-'));
const loadStack = join(folder, 'load.js');

function unicastGrid(side, seconds) {
  const nodes = grid(side, 50).map(([x, y], node) => [x, y, node % side === side - 1 ? node - 1 : node + 1, 0.1]);
  return packetScenario(nodes, { seconds, 'routing.stack': loadStack, ...loadOverrides(nodes) });
}

const collectOnGrid = packetScenario(grid(7, 50), {
  seconds: 400,
  'routing.stack': 'collect',
  'channel.fading': { model: 'jakes', dopplerHz: 1 },
  traffic: { model: 'poisson', everySeconds: 5, to: '0' },
});

const ideal = (nodes, slots, overrides) => (library) => measure(nodes, slots, overrides, 0, library);
const packet = (scenario) => (library) => measureScenario(scenario, library);
const WORKLOADS = {
  "the paper's end-to-end scenario": ideal(
    100,
    15_000,
    endToEndScenario({ pTx: 0.2, warmupSlots: 5000, slots: 15_000 }, 1),
  ),
  'the ideal radio, 1,000 nodes': ideal(1000, 3000, MATCHED),
  '802.15.4 unicast, 49 nodes': packet(unicastGrid(7, 120)),
  '802.15.4 unicast, 1,024 nodes': packet(unicastGrid(32, 3)),
  'collect with fading, 49 nodes': packet(collectOnGrid),
};

try {
  const input = execFileSync('git', ['archive', RELEASE_COMMIT], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: folder, input });
  execFileSync('npm', ['ci', '--silent', '--ignore-scripts'], { cwd: folder, stdio: 'inherit' });
  execFileSync('npm', ['run', '--silent', 'build'], { cwd: folder, stdio: 'inherit' });
  writeFileSync(loadStack, stackSource(load));

  const release = pathToFileURL(join(folder, 'dist/src/index.js')).href;
  for (const [name, take] of Object.entries(WORKLOADS)) {
    const pairs = Array.from({ length: PAIRS }, () => [take('wanet'), take(release)]);
    const ratios = pairs.map(([now, then]) => (then.cpuSeconds / now.cpuSeconds).toFixed(2)).sort((a, b) => a - b);
    const [now, then] = pairs[0];
    const result = now.fingerprint === then.fingerprint ? 'the same result' : 'another result';
    console.log(`${name}: ${ratios[PAIRS >> 1]}× as fast as the release (${ratios.join(', ')}), with ${result}`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
