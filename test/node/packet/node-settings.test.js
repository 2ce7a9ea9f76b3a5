/** What a shard hands its nodes, and how often it asks a user's fault. */

import test from 'ava';
import { createEmulation } from 'wanet';
import { grid, packetScenario, runStack } from '../../support/packets.js';

test('a fault that looks at the time is asked every 63 slots of 16 µs, which is a millisecond rounded up', async (t) => {
  const emulation = await createEmulation(packetScenario(grid(2, 30)), { workers: 0 });
  t.teardown(() => emulation.close());
  const slots = new Set();
  await emulation.inject({ type: 'custom', create: (_, context) => ({ isDown: () => !slots.add(context.slot) }) });
  await emulation.step(200);
  t.deepEqual([...slots], [0, 63, 126, 189]);
});

test("a node's clock starts at the time that the scenario gives, or at 0", async (t) => {
  const create = (node) => ({ onStart: () => node.log(node.nowUs()) });
  const startsOf = async (overrides) =>
    (await runStack(t, create, grid(2, 30), { seconds: 0.01, ...overrides }, { workers: 0 })).logs.flat();
  t.deepEqual(await startsOf({}), [0, 0, 0, 0]);
  t.deepEqual(await startsOf({ 'routing.clockStartSeconds': 2.5 }), Array(4).fill(2_500_000));
});

test("a stack's failure names the node, the time and its last lines", async (t) => {
  const create = (node) => ({
    onStart: () => node.address === 2 && [node.setTimer(0, 1600), node.setTimer(1, 3200)],
    onTimer(id) {
      if (id === 1) throw new Error('oops');
      node.log(7);
    },
  });
  await t.throwsAsync(runStack(t, create, grid(2, 30), {}, { workers: 0 }), {
    message: /failed on node 2 at 0\.003200 s: .*oops.*\nIts last log lines:\n {2}0\.001600 s: 7$/s,
  });
});
