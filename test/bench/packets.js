/** 802.15.4 unicast on a 50 m grid, 10 frames a second and node: beside ns-3, at scale, and with long silences. */

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { grid, load, loadOverrides, packetScenario, stackSource } from '../support/packets.js';
import { cost, costOf, medianPair, printAtScale, printBesideNs3, theirs } from './frame-costs.js';
import { buildNs3 } from './ns3-build.js';

const SIZES = [
  { side: 7, seconds: 60, ns3Seconds: 20 },
  { side: 32, seconds: 3, ns3Seconds: 0.03 },
];

const folder = mkdtempSync(join(tmpdir(), 'wanet-bench-'));
const stack = join(folder, 'load.js');

/** Each node sends to the one on its right, and the last of a row to the one on its left. */
const nodesOf = (side, gapSeconds = 0.1) =>
  grid(side, 50).map(([x, y], node) => [x, y, node % side === side - 1 ? node - 1 : node + 1, gapSeconds]);

const ours = (nodes, seconds, overrides = {}) =>
  costOf(packetScenario(nodes, { seconds, 'routing.stack': stack, ...loadOverrides(nodes), ...overrides }));

try {
  writeFileSync(stack, stackSource(load));
  const program = buildNs3('ns3-wpan.cc', ['lr-wpan'], folder);
  for (const { side, seconds, ns3Seconds } of SIZES) {
    const nodes = nodesOf(side);
    await printBesideNs3(
      nodes.length,
      () => ours(nodes, seconds),
      program && (() => theirs(program, nodes, ns3Seconds)),
    );
  }
  await printAtScale(
    () => ours(nodesOf(32), 3),
    (overrides) => ours(nodesOf(100), 0.5, overrides),
  );

  const {
    first: busy,
    second: quiet,
    ratio,
  } = await medianPair(
    () => ours(nodesOf(7), 60),
    () => ours(nodesOf(7, 10), 6000),
  );
  console.log(`The same frames over 100 times the time: ${cost(quiet)} against ${cost(busy)}, ${ratio}`);
} finally {
  rmSync(folder, { recursive: true });
}
