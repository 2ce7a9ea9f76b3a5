/** 802.11 unicast at 12 Mb/s on a 30 m grid, 25 frames of 1,000 bytes a second and node: beside ns-3, and at scale. */

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packetScenario, stackSource } from '../support/packets.js';
import { unicastGrid, wifiLoad, wifiOverrides } from '../support/wifi.js';
import { costOf, printAtScale, printBesideNs3, theirs } from './frame-costs.js';
import { buildNs3 } from './ns3-build.js';

const SIZES = [
  { side: 7, seconds: 20, ns3Seconds: 3 },
  { side: 32, seconds: 1, ns3Seconds: 0.03 },
];

const folder = mkdtempSync(join(tmpdir(), 'wanet-bench-'));
const stack = join(folder, 'load.js');

function ours(side, seconds, overrides = {}) {
  const nodes = unicastGrid(side);
  return costOf(packetScenario(nodes, { seconds, 'routing.stack': stack, ...wifiOverrides(nodes), ...overrides }));
}

try {
  writeFileSync(stack, stackSource(wifiLoad));
  const program = buildNs3('ns3-wifi.cc', ['wifi'], folder);
  for (const { side, seconds, ns3Seconds } of SIZES)
    await printBesideNs3(
      side ** 2,
      () => ours(side, seconds),
      program && (() => theirs(program, unicastGrid(side), ns3Seconds)),
    );
  await printAtScale(
    () => ours(32, 1),
    (overrides) => ours(100, 0.1, overrides),
  );
} finally {
  rmSync(folder, { recursive: true });
}
