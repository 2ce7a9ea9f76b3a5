import { join } from 'node:path';
import test from 'ava';
import { run } from 'wanet';
import { near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { listed, small, traced } from '../support/scenarios.js';

const SHIFT = 'export default { create: () => ({ misplace(_node, position) { position.x += 32; } }) };';
/** Logs where each message is aimed, and holds it. */
const WATCHER = `export default { create: ({ log }) => ({ route(view, { x }) { log(x); return -1; } }) };`;

test('shifting every position fix by the same length changes nothing', async (t) => {
  const faults = [{ type: 'custom', module: join(folderWith(t, { 'shift.js': SHIFT }), 'shift.js') }];
  for (const mobility of [{ model: 'static' }, { model: 'home', variance: 0.05 }, { model: 'waypoint' }]) {
    const traffic = { model: 'poisson', everySlots: 400, messageBits: 2 };
    const overrides = { 'topology.poisson.wrap': false, 'topology.poisson.meanNodes': 30, mobility, traffic };
    const [plain, shifted] = [await run(small(overrides)), await run(small({ ...overrides, faults }))];
    t.true(plain.hops.max > 2);
    t.deepEqual([shifted.messages, shifted.hops], [plain.messages, plain.hops]);
  }
});

/** Node 1 drives along x at one length a second, from `startX`. Gives the slots and the aims of node 0's one message. */
async function aimsAt(t, startX, overrides) {
  const start = (node, x) => `$node_(${node}) set X_ ${x}\n$node_(${node}) set Y_ ${node}\n`;
  const drive = `${start(0, 0)}${start(1, startX)}$ns_ at 0 "$node_(1) setdest ${startX + 20} 1 1"\n`;
  const folder = folderWith(t, { 'drive.ns_movements': drive, 'watcher.js': WATCHER });
  const aims = [];
  const scenario = {
    slots: 1000,
    warmupSlots: 500,
    slotSeconds: 0.01,
    topology: { file: join(folder, 'drive.ns_movements'), area: 100 },
    routing: { agent: join(folder, 'watcher.js'), zoneRadius: 30 },
    traffic: { model: 'flows', flows: [{ from: 0, to: 1, everySlots: 1, count: 1 }] },
    ...overrides,
  };
  await run(scenario, {
    onLog: ({ slot, text }) => aims.push({ slot, ageSlots: slot - 100 * (Number(text) - startX) }),
  });
  t.true(aims.length > 100);
  return aims;
}

test('a message is aimed where its destination was one to two stated ages ago', async (t) => {
  const aims = await aimsAt(t, 100, { knowledge: { locationAgeSlots: 150 } });
  const ages = aims.map(({ ageSlots }) => Math.round(ageSlots));
  near(t, aims[0].ageSlots, 150 + aims[0].slot - 500, 1e-6);
  t.is(Math.min(...ages), 150);
  t.true(Math.max(...ages) <= 300 && Math.max(...ages) > 270);
});

test("a relay that hears the destination aims at its last beacon's position", async (t) => {
  const aims = await aimsAt(t, 1, { knowledge: { locationAgeSlots: 400 } });
  // Beacons are heard 1/(p(1 − p)) = 7.8 slots apart; about 130 gaps give their mean to 0.7.
  near(t, aims.reduce((sum, { ageSlots }) => sum + ageSlots, 0) / aims.length, 7.8, 3);
});

test('without the service a message is aimed where its destination started', async (t) => {
  const aims = await aimsAt(t, 1, { knowledge: { locationAgeSlots: 'off' } });
  t.true(aims.every(({ slot, ageSlots }) => ageSlots === slot));
});

test('a node that has crashed announces nothing more', async (t) => {
  const aims = await aimsAt(t, 100, { faults: [{ type: 'crash', nodes: [1], from: 300 }] });
  t.true(aims.every(({ slot, ageSlots }) => Math.round(slot - ageSlots) === 299));
});

test('a message for a node that cannot be reached goes round once, and then waits until it is twice as old', async (t) => {
  const traffic = { model: 'flows', messageBits: 1, flows: [{ from: 2, to: 3, everySlots: 1, count: 1 }] };
  const points = [0, 1, 2, 50].map((x) => [x, 0]);
  const { messages } = await traced(t, listed(points, { slots: 3000, traffic, 'routing.zoneRadius': 1.5 }));
  const [{ slot: bornSlot }, ...hops] = messages;
  t.deepEqual(
    hops.slice(0, 8).map(({ node }) => node),
    [1, 0, 1, 2, 1, 0, 1, 2],
  );
  for (let hop = 4; hop < hops.length; hop += 4)
    t.true(hops[hop].slot - bornSlot >= 2 * (hops[hop - 1].slot - bornSlot));
});
