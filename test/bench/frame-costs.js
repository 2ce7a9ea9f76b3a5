/** The CPU time of a data frame, here and in ns-3. */

import { execFileSync } from 'node:child_process';
import { createEmulation } from 'wanet';

const ROUNDS = 2;

/** Neither side counts its set-up. */
export async function costOf(scenario) {
  const emulation = await createEmulation(scenario, { workers: 0 });
  await emulation.step(1);
  const before = process.cpuUsage();
  await emulation.step(emulation.totalSlots);
  const { user, system } = process.cpuUsage(before);
  const { mac } = await emulation.result();
  await emulation.close();
  return { microseconds: (user + system) / mac.sent, receivedShare: mac.received / mac.sent, mac };
}

export function theirs(program, nodes, seconds) {
  const input = nodes.map((node) => node.join(' ')).join('\n');
  const output = execFileSync(program, [`--seconds=${seconds}`], { input, encoding: 'utf8' });
  const field = (name) => Number(new RegExp(`${name}=(\\S+)`).exec(output)[1]);
  return { microseconds: (1e6 * field('cpu_s')) / field('sent') };
}

/** The least cost of each side, over rounds that take turns. */
export async function cheapestOf(...sides) {
  const best = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, side] of sides.entries()) {
      const result = await side();
      if (!(best[index]?.microseconds <= result.microseconds)) best[index] = result;
    }
  }
  return best;
}

export const cost = ({ microseconds }) => `${microseconds.toFixed(0)} µs`;
export const ratio = (a, b) => `${(a.microseconds / b.microseconds).toFixed(2)}×`;
