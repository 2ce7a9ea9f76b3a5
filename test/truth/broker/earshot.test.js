import test from 'ava';
import fc from 'fast-check';
import { run } from 'wanet';
import { distanceBetween } from '#src/math/plane.js';
import { planRun } from '#src/scenario/plan/plan.js';
import { Earshot } from '#src/truth/broker/ideal/earshot.js';
import { FaultPath } from '#src/truth/faults/fault-path.js';
import { plainKernel } from '#src/truth/kernel/plain-kernel.js';
import { World } from '#src/truth/world/world.js';
import { folderWith } from '../../support/folder.js';
import { listed, small, torus, traced } from '../../support/scenarios.js';

const LEAVING = `$node_(0) set X_ 0
$node_(0) set Y_ 0
$node_(1) set X_ 9
$node_(1) set Y_ 0
$ns_ at 0.2 "$node_(1) setdest 12 0 100"
`;
const SHIFT = 'export default { create: () => ({ misplace(node, fix) { if (node === 1) fix.x -= 4; } }) };';
const QUIET = { warmupSlots: 0, 'channel.snrDb': 100, 'routing.zoneRadius': 10, 'traffic.model': 'none' };

for (const mode of ['beacons', 'discovery']) {
  test(`with ${mode}, a neighbour that leaves the zone is the relay until its next beacon, and no longer`, async (t) => {
    const file = `${folderWith(t, { 'leave.ns_movements': LEAVING })}/leave.ns_movements`;
    const scenario = {
      slots: 400,
      topology: { file, area: 1 },
      channel: { snrDb: 100 },
      knowledge: { mode },
      routing: { zoneRadius: 10 },
      traffic: { model: 'none' },
    };
    const { transmissions } = await traced(t, scenario);
    const slotsOf = (node) => transmissions.filter((sent) => sent.node === node).map(({ slot }) => slot);
    const farewellSlot = slotsOf(1).find((slot) => slot > 210 && !slotsOf(0).includes(slot));
    const later = transmissions.filter(({ node, slot }) => node === 0 && slot > 100);
    t.true(later.length > 30);
    t.deepEqual(
      later.map(({ relay }) => relay),
      later.map(({ slot }) => (slot < farewellSlot ? 1 : null)),
    );
  });
}

for (const mode of ['beacons', 'discovery', 'ideal']) {
  test(`with ${mode}, the believed distance decides who is in the zone`, async (t) => {
    const module = `${folderWith(t, { 'shift.js': SHIFT })}/shift.js`;
    const lastRelayOf = async (x) => {
      const overrides = { ...QUIET, slots: 100, 'knowledge.mode': mode, faults: [{ type: 'custom', module }] };
      const points = [
        [0, 0],
        [x, 0],
      ];
      return (await traced(t, listed(points, overrides))).decisions.findLast(({ node }) => node === 0).relay;
    };
    t.is(await lastRelayOf(13), 1);
    t.is(await lastRelayOf(-9), null);
  });
}

/** Calls `visit` in each slot with the earshot, the world and every node's fix. */
async function watch(scenario, visit) {
  const plan = await planRun(scenario);
  const world = new World(plan, plainKernel);
  const faults = new FaultPath(world, plan.network);
  for (const fault of plan.faults) faults.install(fault);
  const earshot = new Earshot(plan, world, faults);
  for (let slot = 0; slot < scenario.slots; slot++) {
    world.moveTo(slot);
    faults.beginSlot(slot);
    earshot.beginSlot(slot);
    const fixes = plan.site.ids.map((_, node) => ({ ...faults.fixOf(node) }));
    visit({ slot, earshot, world, fixes });
  }
}

test('every pair that was believed to be in a zone stays in earshot until the entry expires', async (t) => {
  const cases = fc.record({
    seed: fc.nat(1000),
    'knowledge.expirySlots': fc.integer({ min: 1, max: 40 }),
    mobility: fc.constantFrom({ model: 'static' }, { model: 'home', variance: 0.01 }, { model: 'waypoint', speed: 20 }),
    faults: fc.subarray([
      { type: 'position-error', sigma: 0.2, everySlots: 7, from: 10, until: 30 },
      { type: 'position-freeze', fraction: 0.3, from: 20, until: 60 },
    ]),
  });
  const holds = async (overrides) => {
    const lastInZone = new Map();
    let missed = 0;
    await watch(torus(40, { slots: 80, 'routing.zoneRadius': 1, ...overrides }), ({ slot, earshot, world, fixes }) => {
      for (let a = 0; a < fixes.length; a++) {
        for (let b = 0; b < a; b++) {
          if (distanceBetween(fixes[a], fixes[b], world.period) <= 1) lastInZone.set(64 * a + b, slot);
          const isKept = slot - lastInZone.get(64 * a + b) <= overrides['knowledge.expirySlots'];
          if (isKept && world.squaredDistance(a, b) > earshot.radius ** 2) missed++;
        }
      }
    });
    t.is(missed, 0);
  };
  await fc.assert(fc.asyncProperty(cases, holds), { seed: 1, numRuns: 25 });
});

test('earshot is the zone again once the wrong fixes have expired', async (t) => {
  const faults = [{ type: 'position-error', sigma: 0.2, from: 10, until: 20 }];
  const wider = [];
  await watch(
    torus(40, { slots: 50, 'routing.zoneRadius': 1, 'knowledge.expirySlots': 8, faults }),
    ({ slot, earshot }) => {
      if (earshot.radius > 1) wider.push(slot);
    },
  );
  t.deepEqual([wider[0], wider.at(-1)], [10, 19 + 8]);
});

test('an error that all fixes share changes nothing', async (t) => {
  const source = 'export default { create: () => ({ misplace(_node, fix) { fix.x += 3; } }) };';
  const module = `${folderWith(t, { 'datum.js': source })}/datum.js`;
  const outcomeOf = async (faults) => {
    const { adorp, transmissions } = await run(small({ 'traffic.model': 'none', faults }));
    return { adorp, transmissions };
  };
  t.deepEqual(await outcomeOf([{ type: 'custom', module }]), await outcomeOf([]));
});
