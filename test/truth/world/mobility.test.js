import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { loadScenario, run } from 'wanet';
import { planRun } from '#src/scenario/plan/plan.js';
import { plainKernel } from '#src/truth/kernel/plain-kernel.js';
import { World } from '#src/truth/world/world.js';
import { meanIs, near } from '../../support/expect.js';
import { folderWith } from '../../support/folder.js';
import { listed, torus } from '../../support/scenarios.js';

async function worldOf(scenario) {
  const plan = await planRun(scenario);
  return { world: new World(plan, plainKernel), ...plan };
}

test('home mobility has the stated variance per axis, drawn afresh each slot', async (t) => {
  const { world, site } = await worldOf(
    torus(5000, { 'topology.poisson.wrap': false, mobility: { model: 'home', variance: 2.84 } }),
  );
  const offsets = (axis, slot) => site.ids.map((_, node) => world.positionAt(node, slot)[axis] - site[axis][node]);
  for (const axis of ['x', 'y'])
    meanIs(
      t,
      offsets(axis, 3).map((offset) => offset ** 2),
      2.84,
    );
  const next = offsets('x', 4);
  meanIs(
    t,
    offsets('x', 3).map((offset, node) => offset * next[node]),
    0,
  );
});

test('waypoint nodes keep their speed and stay on the site, whatever order slots are asked in', async (t) => {
  const scenario = torus(20, { 'topology.poisson.wrap': false, mobility: { model: 'waypoint', speed: 50 } });
  const [{ world, site }, backward] = [await worldOf(scenario), await worldOf(scenario)];
  const path = Array.from({ length: 2000 }, (_, slot) => world.positionAt(3, slot));
  const steps = path.slice(1).map(({ x, y }, slot) => Math.hypot(x - path[slot].x, y - path[slot].y));
  near(t, Math.max(...steps), 0.05, 1e-9);
  near(t, steps.toSorted((a, b) => a - b)[200], 0.05, 1e-9, 'only the slots with a turn are shorter');
  t.true(path.every(({ x, y }) => Math.min(x, y) >= 0 && Math.max(x, y) <= site.bounds.top));
  for (const slot of [1999, 5, 1200, 0]) t.deepEqual(backward.world.positionAt(3, slot), path[slot]);
});

test('a trace drives the nodes through slotSeconds, with a warning when the run sees only a sliver', async (t) => {
  const folder = folderWith(t, { 'two.movements': '0 0 0 100 1000 0\n0 5 5\n' });
  const load = (overrides) => loadScenario(join(folder, 'two.movements'), overrides);
  const { world } = await worldOf(load({ slotSeconds: 0.01, mobility: { model: 'trace', startSeconds: 20 } }));
  t.deepEqual(world.positionAt(0, 500), { x: 250, y: 0 });
  t.regex((await run(load({ slots: 800 }))).warnings.join(), /covers only 1 s of the trace's 100 s/);
  t.notRegex((await run(load({ slots: 800, slotSeconds: 0.1 }))).warnings.join(), /covers only/);
});

test('the tree finds the zone that brute force finds, while nodes move and wrap', async (t) => {
  const settings = fc.record({
    seed: fc.nat(),
    nodes: fc.integer({ min: 1, max: 400 }),
    wrap: fc.boolean(),
    slots: fc.nat(70),
  });
  const property = fc.asyncProperty(settings, async ({ seed, nodes, wrap, slots }) => {
    const { world, site, network } = await worldOf(
      torus(nodes, { seed, 'topology.poisson.wrap': wrap, mobility: { model: 'waypoint', speed: 200 } }),
    );
    for (let slot = 0; slot <= slots; slot++) world.moveTo(slot);
    const gap = (a, b) => Math.min(Math.abs(a - b), site.period - Math.abs(a - b));
    const isNear = (other) =>
      other !== 0 && Math.hypot(gap(world.x[0], world.x[other]), gap(world.y[0], world.y[other])) <= network.zoneRadius;
    t.deepEqual([...world.zoneOf(0)], [...site.ids.keys()].filter(isNear));
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('the area is that of the first slot, with a warning when the nodes go on to cover another', async (t) => {
  // A square that grows from a side of 1 to one of 10: the area is (side + 2·side/2)², less the corners.
  const corners = ['0 0 0 9 0 0', '0 1 0 9 10 0', '0 1 1 9 10 10', '0 0 1 9 0 10'];
  const file = join(folderWith(t, { 'square.movements': corners.join('\n') }), 'square.movements');
  const planWith = (overrides) => planRun(loadScenario(file, overrides));
  const late = await planWith({ mobility: { model: 'trace', startSeconds: 9 } });
  near(t, late.site.area, 100 * (3 + Math.PI / 4), 1e-9);
  t.notRegex(late.warnings.join(), /go on to cover/);
  t.regex((await planWith({})).warnings.join(), /start on an area of 3.79 and go on to cover/);
  t.notRegex((await planWith({ 'topology.area': 50 })).warnings.join(), /go on to cover/);
  const diagonal = Array.from({ length: 40 }, (_, step) => [step, step]);
  t.regex((await planRun(listed(diagonal, { 'mobility.model': 'waypoint' }))).warnings.join(), /go on to cover 1520/);
});
