/** The CPU time of a data frame, here and in ns-3. */

import { execFileSync } from 'node:child_process';
import { createEmulation } from 'wanet';

const PAIRS = 3;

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

/** Runs the two in turn, and gives the pair whose ratio of costs, the second's over the first's, is the median. */
export async function medianPair(runFirst, runSecond) {
  const pairs = [];
  for (let pair = 0; pair < PAIRS; pair++) pairs.push({ first: await runFirst(), second: await runSecond() });
  const ratioOf = ({ first, second }) => second.microseconds / first.microseconds;
  const ratios = pairs.sort((a, b) => ratioOf(a) - ratioOf(b)).map((pair) => ratioOf(pair).toFixed(2));
  return { ...pairs[PAIRS >> 1], ratio: `${ratios[PAIRS >> 1]}× (the median of ${ratios.join(', ')})` };
}

export const cost = ({ microseconds }) => `${microseconds.toFixed(0)} µs`;

/** Without `runTheirs`, ours alone. */
export async function printBesideNs3(nodeCount, runOurs, runTheirs) {
  const { first, second, ratio } = runTheirs ? await medianPair(runOurs, runTheirs) : { first: await runOurs() };
  console.log(
    `${nodeCount} nodes: a data frame takes ${cost(first)}${second ? `, in ns-3 ${cost(second)}: ${ratio}` : ''}`,
  );
}

/** What a frame costs at 10,000 nodes against 1,024, and what grouping the far transmitters changes there. */
export async function printAtScale(runSmall, runLarge) {
  const { second: large, ratio } = await medianPair(runSmall, runLarge);
  const exact = await runLarge({ 'channel.interference': 'exact' });
  const off = (key) => `${(100 * (large.mac[key] / exact.mac[key] - 1)).toFixed(2)}%`;
  console.log(`10,000 nodes: ${cost(large)}, ${ratio} that of 1,024. With the exact sum ${cost(exact)}`);
  console.log(`Against the exact sum: sent ${off('sent')}, succeeded ${off('succeeded')}, received ${off('received')}`);
}
