/** Today's build beside the last release, which is built from this clone's history unless RELEASE names a built copy. */

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { endToEndScenario } from '#src/paper/design.js';
import { ROOT } from '../support/cli.js';
import { grid, load, loadOverrides, packetScenario, stackSource } from '../support/packets.js';
import { builtRelease } from './built-release.js';
import { MATCHED } from './measure.js';

const SELF = fileURLToPath(import.meta.url);
const [PAIRS, TURNS] = [3, 100];

/** Only the keys that the release knows: it refuses the defaults of later ones. */
const poisson = (meanNodes, slots, overrides) => ({
  base: { slots, topology: { poisson: { meanNodes, exactCount: true } } },
  overrides,
});
const onGrid = (side, overrides) => ({
  base: {
    warmupSeconds: 0,
    topology: { nodes: packetScenario(grid(side, 50)).topology.nodes },
    radio: { model: 'ieee802154' },
    channel: { alpha: 3, fading: { model: 'none' } },
  },
  overrides,
});

function unicasts(side, seconds, stack) {
  const nodes = grid(side, 50).map(([x, y], node) => [x, y, node % side === side - 1 ? node - 1 : node + 1, 0.1]);
  return onGrid(side, { seconds, 'traffic.model': 'none', 'routing.stack': stack, ...loadOverrides(nodes) });
}

const WORKLOADS = {
  "the paper's end-to-end scenario": () => ({
    base: endToEndScenario({ pTx: 0.2, warmupSlots: 5000, slots: 15_000 }, 1),
  }),
  'the ideal radio, 1,000 nodes': () => poisson(1000, 3000, MATCHED),
  '802.15.4 unicast, 49 nodes': (stack) => unicasts(7, 120, stack),
  '802.15.4 unicast, 1,024 nodes': (stack) => unicasts(32, 3, stack),
  'collect with fading, 49 nodes': () =>
    onGrid(7, {
      seconds: 400,
      'routing.stack': 'collect',
      'channel.fading': { model: 'jakes', dopplerHz: 1 },
      traffic: { model: 'poisson', everySeconds: 5, to: '0' },
    }),
};

/** The two runs take short turns in one process, so whatever else slows the machine slows both. */
async function speedRatio(libraries, { base, overrides = {} }) {
  const runs = [];
  for (const { createEmulation, withOverrides } of libraries) {
    const scenario = withOverrides(base, overrides);
    const emulation = await createEmulation(scenario, { workers: 0 });
    await emulation.step(scenario.warmupSlots || 1);
    runs.push({ emulation, turnSlots: Math.ceil(scenario.slots / TURNS), microseconds: 0 });
  }
  for (let turn = 0; turn < TURNS; turn++) {
    for (const run of turn % 2 ? runs : runs.toReversed()) {
      const before = process.cpuUsage();
      await run.emulation.step(run.turnSlots);
      const { user, system } = process.cpuUsage(before);
      run.microseconds += user + system;
    }
  }
  const [first, second] = await Promise.all(runs.map(({ emulation }) => emulation.result()));
  for (const { emulation } of runs) await emulation.close();
  return { ratio: runs[1].microseconds / runs[0].microseconds, isSame: first.fingerprint === second.fingerprint };
}

function compareAll(folder) {
  const release = builtRelease(folder);
  const stack = join(folder, 'load.js');
  writeFileSync(stack, stackSource(load));
  for (const name of Object.keys(WORKLOADS)) {
    const compare = (...builds) => JSON.parse(execFileSync(process.execPath, [SELF, name, stack, ...builds]));
    // The build that starts first in a process can be 10% slower than a copy of itself, so each goes first once.
    const pairs = Array.from({ length: PAIRS }, () => [compare(ROOT, release), compare(release, ROOT)]);
    const ratios = pairs.map(([a, b]) => Math.sqrt(a.ratio / b.ratio).toFixed(2)).sort((a, b) => a - b);
    const result = pairs[0][0].isSame ? 'the same result' : 'another result';
    console.log(`${name}: ${ratios[PAIRS >> 1]}× as fast as the release (${ratios.join(', ')}), with ${result}`);
  }
}

const [workload, stack, ...builds] = process.argv.slice(2);
if (workload) {
  const libraries = [];
  for (const build of builds) libraries.push(await import(pathToFileURL(join(build, 'dist/src/index.js')).href));
  console.log(JSON.stringify(await speedRatio(libraries, WORKLOADS[workload](stack))));
} else {
  const folder = mkdtempSync(join(tmpdir(), 'wanet-bench-'));
  try {
    compareAll(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
