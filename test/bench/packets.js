/** 802.15.4 unicast on a 50 m grid, 10 frames a second and node: beside ns-3, at scale, and with long silences. */

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { grid, load, loadOverrides, packetScenario, stackSource } from '../support/packets.js';
import { cheapestOf, cost, costOf, ratio, theirs } from './frame-costs.js';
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
    const [wanet, ns3] = await cheapestOf(
      () => ours(nodes, seconds),
      ...(program ? [() => theirs(program, nodes, ns3Seconds)] : []),
    );
    console.log(
      `${nodes.length} nodes: a data frame takes ${cost(wanet)}${ns3 ? `, in ns-3 ${cost(ns3)}: ${ratio(ns3, wanet)}` : ''}`,
    );
  }

  const [small, large] = await cheapestOf(
    () => ours(nodesOf(32), 3),
    () => ours(nodesOf(100), 0.5),
  );
  const exact = await ours(nodesOf(100), 0.5, { 'channel.interference': 'exact' });
  const off = (key) => `${(100 * (large.mac[key] / exact.mac[key] - 1)).toFixed(2)}%`;
  console.log(`10,000 nodes: ${cost(large)}, ${ratio(large, small)} that of 1,024. With the exact sum ${cost(exact)}`);
  console.log(`Against the exact sum: sent ${off('sent')}, succeeded ${off('succeeded')}, received ${off('received')}`);

  const [busy, quiet] = await cheapestOf(
    () => ours(nodesOf(7), 60),
    () => ours(nodesOf(7, 10), 6000),
  );
  console.log(`The same frames over 100 times the time: ${cost(quiet)} against ${cost(busy)}, ${ratio(quiet, busy)}`);
} finally {
  rmSync(folder, { recursive: true });
}
