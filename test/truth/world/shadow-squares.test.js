/** A link that only interferes keeps its shadow while both ends stay in their squares, of side 4d/π. */

import test from 'ava';
import { plainKernel } from '#src/truth/kernel/plain-kernel.js';
import { Fading } from '#src/truth/world/fading/fading.js';
import { near, SIGMAS } from '../../support/expect.js';

const [NODES, DISTANCE] = [20_000, 20];
const SIDE = (4 * DISTANCE) / Math.PI;
const shadowing = { sigmaDb: 6, decorrelationDistance: DISTANCE };
const fadingOf = (nodeCount, surroundings) => new Fading(plainKernel, { model: 'none' }, 1, nodeCount, surroundings);
const mobility = () => {};

test("a node keeps its shadow's key with the chance (1 − |Δx|/side)(1 − |Δy|/side)", (t) => {
  const fading = fadingOf(NODES, { shadowing, mobility });
  for (const [dx, dy] of [
    [0.3, 0],
    [0, -0.3],
    [0.5, 0.5],
    [0.5, -0.5],
    [-0.1, 0.8],
    [1, 0],
    [0, 1],
    [0, 0],
  ]) {
    let kept = 0;
    for (let node = 0; node < NODES; node++)
      kept += fading.shadowKeyOf(node, 3, 3) === fading.shadowKeyOf(node, 3 + dx * SIDE, 3 + dy * SIDE);
    const chance = (1 - Math.abs(dx)) * (1 - Math.abs(dy));
    near(t, kept / NODES, chance, SIGMAS * Math.sqrt((chance * (1 - chance)) / NODES), `${dx}, ${dy}`);
  }
});

test('each square of each node has a key of its own', (t) => {
  const fading = fadingOf(4, { shadowing, mobility });
  const places = [-3, -2, -1, 0, 1, 2, 3].map((step) => step * SIDE);
  const keys = [0, 1, 2, 3].flatMap((node) => places.flatMap((x) => places.map((y) => fading.shadowKeyOf(node, x, y))));
  t.is(new Set(keys).size, 4 * 7 * 7);
});

test('without a decorrelation distance a node has one key everywhere', (t) => {
  const fading = fadingOf(2, { shadowing: { sigmaDb: 6 }, mobility });
  t.is(fading.shadowKeyOf(1, 0, 0), fading.shadowKeyOf(1, 1000, -1000));
  t.not(fading.shadowKeyOf(0, 0, 0), fading.shadowKeyOf(1, 0, 0));
});
