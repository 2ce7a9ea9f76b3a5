/** A million nodes of the matched workload, beside 100,000 over the same slots. It needs 10 GB of memory. */

import { MATCHED, measure, whole } from './measure.js';

const [WARMUP_SLOTS, SLOTS] = [50, 10];

let smaller;
for (const nodes of [100_000, 1_000_000]) {
  const { perCpuSecond, peakMegabytes, setupSeconds } = measure(nodes, SLOTS, {
    ...MATCHED,
    warmupSlots: WARMUP_SLOTS,
  });
  const against = smaller ? ` (${(smaller / perCpuSecond).toFixed(2)}× that of 100,000)` : '';
  console.log(
    `${whole(nodes)} nodes: ${whole(1e9 / perCpuSecond)} ns a node-slot${against}, peak ${whole(peakMegabytes)} MB, set-up ${setupSeconds.toFixed(1)} s`,
  );
  smaller = perCpuSecond;
}
