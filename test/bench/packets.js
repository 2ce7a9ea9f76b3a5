/** 802.15.4 unicast on a 50 m grid, 10 frames a second and node: beside ns-3, at scale, and with long silences. */

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createEmulation } from 'wanet';
import { grid, load, loadOverrides, packetScenario, stackSource } from '../support/packets.js';
import { buildNs3 } from './ns3-build.js';

const SIZES = [
  { side: 7, seconds: 60, ns3Seconds: 20 },
  { side: 32, seconds: 3, ns3Seconds: 0.03 },
];
const ROUNDS = 2;

const folder = mkdtempSync(join(tmpdir(), 'wanet-bench-'));
const stack = join(folder, 'load.js');

/** Each node sends to the one on its right, and the last of a row to the one on its left. */
const nodesOf = (side, gapSeconds = 0.1) =>
  grid(side, 50).map(([x, y], node) => [x, y, node % side === side - 1 ? node - 1 : node + 1, gapSeconds]);

/** Neither side counts its set-up. */
async function ours(nodes, seconds, overrides = {}) {
  const emulation = await createEmulation(
    packetScenario(nodes, { seconds, 'routing.stack': stack, ...loadOverrides(nodes), ...overrides }),
    { workers: 0 },
  );
  await emulation.step(1);
  const before = process.cpuUsage();
  await emulation.step(emulation.totalSlots);
  const { user, system } = process.cpuUsage(before);
  const { mac } = await emulation.result();
  await emulation.close();
  return { microseconds: (user + system) / mac.sent, receivedShare: mac.received / mac.sent, mac };
}

function theirs(program, nodes, seconds) {
  const input = nodes.map((node) => node.join(' ')).join('\n');
  const output = execFileSync(program, [`--seconds=${seconds}`], { input, encoding: 'utf8' });
  const field = (name) => Number(new RegExp(`${name}=(\\S+)`).exec(output)[1]);
  return { microseconds: (1e6 * field('cpu_s')) / field('sent') };
}

/** The least cost of each side, over rounds that take turns. */
async function cheapestOf(...sides) {
  const best = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, side] of sides.entries()) {
      const result = await side();
      if (!(best[index]?.microseconds <= result.microseconds)) best[index] = result;
    }
  }
  return best;
}

const cost = ({ microseconds }) => `${microseconds.toFixed(0)} µs`;
const ratio = (a, b) => `${(a.microseconds / b.microseconds).toFixed(2)}×`;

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
