import test from 'ava';
import { Footprint, ModelledPropagation } from '#src/truth/world/propagation.js';
import { BOX } from '#src/truth/world/space-tree.js';
import { nearShare } from '../../../support/expect.js';
import { randomFrom } from '../../../support/surveys.js';

const [LEAVES, PERIOD] = [32, 1000];
const wrapped = (offset) => Math.abs(offset - PERIOD * Math.round(offset / PERIOD));

/** One node in each leaf. The boxes are random, and need not hold them. */
function randomWorld(uniform) {
  const cells = Array.from({ length: 2 * LEAVES }, () => ({
    ...{ x: PERIOD * uniform(), y: PERIOD * uniform() },
    ...{ halfWidth: 200 * uniform(), halfHeight: 200 * uniform() },
  }));
  const boxes = new Float64Array(cells.length * BOX.width);
  for (const [cell, box] of cells.entries()) for (const key in box) boxes[cell * BOX.width + BOX[key]] = box[key];
  const [x, y] = [0, 1].map(() => Float64Array.from({ length: LEAVES }, () => PERIOD * uniform()));
  const [start, end] = [0, 1].map((after) => cells.map((_, cell) => cell - LEAVES + after));
  const tree = { boxes, start, end, cellCount: cells.length, firstLeaf: LEAVES, order: Int32Array.from(x.keys()) };
  const fading = {
    ...{ shadowingSigmaDb: 6, meanGain: 3 },
    batchFor: (count) => ({ gains: new Float64Array(count).fill(5) }),
    fillAround() {},
  };
  return { x, y, period: PERIOD, tree, fading, cells };
}

test('on a torus a cell is far by the gap to its box, and a region by twice that', (t) => {
  const world = randomWorld(randomFrom(1).uniform);
  const { x, y, cells } = world;
  // 12 dB and three deviations of 6 dB below the least signal, a frame has gone 150 m.
  const propagation = new ModelledPropagation(world, { alpha: 3, minDistance: 1 }, [...x.keys()], 1000 / 150 ** 3);
  const footprint = new Footprint(cells.length);
  const kinds = new Set();
  for (const sender of x.keys()) {
    const offsetsTo = (point) => [wrapped(point.x - x[sender]), wrapped(point.y - y[sender])];
    const gainAt = (point) => Math.hypot(...offsetsTo(point)) ** -3;
    const gapTo = (box) => {
      const [dx, dy] = offsetsTo(box);
      return Math.hypot(Math.max(0, dx - box.halfWidth), Math.max(0, dy - box.halfHeight));
    };
    const expected = {};
    for (const node of x.keys()) {
      const [leaf, region] = [LEAVES + node, (LEAVES + node) >> 3];
      if (gapTo(cells[region]) > 300) expected[`region ${region}`] = 3 * gainAt(cells[region]);
      else if (gapTo(cells[leaf]) > 150) expected[`leaf ${leaf}`] = 3 * gainAt(cells[leaf]);
      else if (node !== sender) expected[`node ${node}`] = 5 * gainAt({ x: x[node], y: y[node] });
    }
    propagation.spread(sender, 0, footprint);
    const { listeners, powers, count, farCells, farPowers, farCount } = footprint;
    const actual = [
      ...Array.from(listeners.subarray(0, count), (node, at) => [`node ${node}`, powers[at]]),
      ...Array.from(farCells.subarray(0, farCount), (cell, at) => [
        `${cell < LEAVES ? 'region' : 'leaf'} ${cell}`,
        farPowers[at],
      ]),
    ];
    t.deepEqual(actual.map(([name]) => name).sort(), Object.keys(expected).sort());
    for (const [name, power] of actual) {
      nearShare(t, power, expected[name], 1e-9, name);
      kinds.add(name.split(' ')[0]);
    }
  }
  t.is(kinds.size, 3);
});
