/** Two workers against one thread, in wall time. It needs two idle cores. */

import { fastestOf, MATCHED, measure, whole } from './measure.js';

const CASES = [
  ['defaults', 300, 5000, {}],
  ['defaults', 1000, 2000, {}],
  ['defaults', 10_000, 200, {}],
  ['matched', 10_000, 200, MATCHED],
];

for (const [name, nodes, slots, overrides] of CASES) {
  const [one, two] = fastestOf(
    2,
    [0, 2].map((workers) => () => measure(nodes, slots, overrides, workers)),
    'perWallSecond',
  );
  if (one.fingerprint !== two.fingerprint) throw new Error('the worker count changed the fingerprint');
  console.log(
    `${name}, ${whole(nodes)} nodes: two workers are ${(two.perWallSecond / one.perWallSecond).toFixed(2)}× as fast as one thread`,
  );
}
