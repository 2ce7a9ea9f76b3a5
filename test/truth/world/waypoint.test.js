import test from 'ava';
import { NO_WRAP } from '#src/math/plane.js';
import { createMobility } from '#src/truth/world/mobility/create-mobility.js';
import { meanIs, near } from '../../support/expect.js';

const NODES = 1000;
const SITE = {
  ids: Array.from({ length: NODES }, String),
  x: new Float64Array(NODES).fill(12),
  y: new Float64Array(NODES).fill(-3),
  bounds: { left: 10, right: 14, bottom: -5, top: 1 },
  period: NO_WRAP,
};

function walker(mobility) {
  const move = createMobility({ mobility, seed: 1, slotSeconds: 0.5 }, SITE);
  return (node, slot, position = {}) => {
    move(node, slot, position);
    return position;
  };
}

test('a node leaves its home at its speed, and rests for pauseSeconds at each stop', (t) => {
  const at = walker({ model: 'waypoint', speed: 0.1, pauseSeconds: 10 });
  const path = Array.from({ length: 2000 }, (_, slot) => at(0, slot));
  const steps = path.slice(1).map(({ x, y }, slot) => Math.hypot(x - path[slot].x, y - path[slot].y));
  t.deepEqual(path[0], { x: 12, y: -3 });
  near(t, steps[0], 0.05, 1e-9);
  // A rest of 20 slots starts within one, so it holds 19 whole steps.
  const rests = steps
    .map((step) => (step < 1e-12 ? 'r' : ' '))
    .join('')
    .match(/r+(?= )/g);
  t.true(rests.length > 10 && rests.every(({ length }) => length === 19));
});

test('waypoints are uniform over the site', (t) => {
  const at = walker({ model: 'waypoint', speed: 100, pauseSeconds: 100 });
  const stops = SITE.ids.map((_, node) => at(node, 50));
  const moment = (xPower, yPower) => stops.map(({ x, y }) => (x - 12) ** xPower * (y + 2) ** yPower);
  for (const [xPower, yPower, expected] of [
    [1, 0, 0],
    [0, 1, 0],
    [1, 1, 0],
    [2, 0, 16 / 12],
    [0, 2, 36 / 12],
  ])
    meanIs(t, moment(xPower, yPower), expected);
});

test('on a torus a position is the one on the plane, brought into the cell', (t) => {
  const settings = { mobility: { model: 'home', variance: 9 }, seed: 1, slotSeconds: 1 };
  const site = { ...SITE, x: [0.5], y: [4.5] };
  for (let slot = 0; slot < 50; slot++) {
    const [flat, wrapped] = [{}, {}];
    createMobility(settings, site)(0, slot, flat);
    createMobility(settings, { ...site, period: 5 })(0, slot, wrapped);
    for (const axis of ['x', 'y']) near(t, wrapped[axis], (flat[axis] + 500) % 5, 1e-9);
  }
});
