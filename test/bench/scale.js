/** How cost and memory grow with the nodes and with the slots, in one thread. */

import { MATCHED, measure, whole } from './measure.js';

for (const [name, overrides] of Object.entries({ matched: MATCHED, defaults: {} })) {
  let previous;
  for (const [nodes, slots] of [
    [1000, 2000],
    [10_000, 300],
    [100_000, 50],
  ]) {
    const { perCpuSecond, peakMegabytes, setupSeconds } = measure(nodes, slots, overrides);
    const step = previous ? ` (${(previous / perCpuSecond).toFixed(2)}× the last)` : '';
    console.log(
      `${name}, ${whole(nodes)} nodes: ${whole(1e9 / perCpuSecond)} ns a node-slot${step}, peak ${whole(peakMegabytes)} MB, set-up ${setupSeconds.toFixed(1)} s`,
    );
    previous = perCpuSecond;
  }
  const [short, long] = [2000, 20_000].map((slots) => measure(1000, slots, overrides).peakMegabytes);
  console.log(
    `${name}, 1,000 nodes: peak ${whole(short)} MB after 2,000 slots, ${whole(long)} MB after 20,000: ${(long / short).toFixed(2)}×`,
  );
}
