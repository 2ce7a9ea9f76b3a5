import { join } from 'node:path';
import test from 'ava';
import { createEmulation, run } from 'wanet';
import { near } from '../../../support/expect.js';
import { folderWith } from '../../../support/folder.js';
import { grid, packetScenario } from '../../../support/packets.js';

/** Of a millisecond, rounded up to whole slots. */
const POLL_SLOTS = 63;
const BUSY = { 'routing.stack': 'flood', traffic: { model: 'poisson', everySeconds: 0.2 } };

/** `hooks` is the text of an object, which may use `context`. */
function scenarioWith(t, hooks, overrides = {}, scope = {}, others = []) {
  const folder = folderWith(t, { 'fault.js': `export default { create: (_, context) => (${hooks}) };` });
  const faults = [{ type: 'custom', module: join(folder, 'fault.js'), ...scope }, ...others];
  return packetScenario(grid(2, 30), { ...BUSY, faults, ...overrides });
}
const outcomeOf = ({ fingerprint, perNode }) => ({ fingerprint, perNode });

test('a fault that never looks at the time is asked as often in a long run as in a short one', async (t) => {
  const countCalls = async (seconds) => {
    globalThis.steadyCalls = 0;
    const hooks = '{ isDown: (node) => ++globalThis.steadyCalls && context.covers(node) }';
    const { perNode } = await run(scenarioWith(t, hooks, { seconds, traffic: { model: 'none' } }, { nodes: [1] }), {
      workers: 0,
    });
    near(t, perNode[1].seconds.off, seconds, 1e-12);
    return globalThis.steadyCalls;
  };
  t.is(await countCalls(2), await countCalls(0.2));
});

test('a fault that names its next change is asked only then, and gives the same run', async (t) => {
  const isDown = 'isDown: (node) => ++globalThis.hintedCalls && node === 1 && context.slot % 20000 >= 10000';
  const hint = 'nextChangeSlot: () => context.slot - (context.slot % 10000) + 10000';
  const polled = await run(scenarioWith(t, `{ ${isDown.replace('++globalThis.hintedCalls &&', '')} }`));
  globalThis.hintedCalls = 0;
  const hinted = await run(scenarioWith(t, `{ ${isDown}, ${hint} }`), { workers: 0 });
  t.deepEqual(outcomeOf(hinted), outcomeOf(polled));
  near(t, hinted.perNode[1].seconds.off, 30_000 * 16e-6, 3 * POLL_SLOTS * 16e-6);
  // 62,500 slots hold the start and six changes. The location service asks once for each message.
  t.is(globalThis.hintedCalls, 7 * 4 + hinted.messages.generated);
});

const MOVING = { mobility: { model: 'waypoint', speed: 100 } };
const REGION = { region: { x: 0, y: 0, radius: 25 } };
const NEVER = 'isDown: () => false';
for (const [what, hooks, overrides, scope, others] of [
  ['a region that nodes cross', 'isDown: (node) => context.covers(node)', MOVING, REGION],
  ['a path gain to moving nodes', 'isDown: (node) => context.pathGainTo(node, { x: 0, y: 0 }) > 25 ** -3', MOVING],
  ['a fading gain', 'isDown: (node) => context.gainTo(node) > 5', { 'channel.fading.model': 'iid' }],
  ['the time, for the last node alone', 'isDown: (node) => node === 3 && context.slot > 9000'],
  ['the time, for its clocks', `${NEVER}, clockRateOf: () => 1 + context.slot / 1e5`],
  ['nothing, beside a drift in a region', NEVER, MOVING, {}, [{ type: 'clock-drift', ppm: 1e5, ...REGION }]],
]) {
  test(`a fault that looks at ${what} gives the run that asking every millisecond gives`, async (t) => {
    const runWith = async (text) => outcomeOf(await run(scenarioWith(t, text, overrides, scope, others)));
    t.deepEqual(await runWith(`{ ${hooks} }`), await runWith(`{ ${hooks}, nextChangeSlot: () => 0 }`));
  });
}

test('a fault that draws by itself is asked every millisecond', async (t) => {
  const { perNode } = await run(
    scenarioWith(t, '{ isDown: () => Math.random() < 0.5 }', { traffic: { model: 'none' } }),
  );
  // 992 tosses have a standard error of 0.016.
  near(t, perNode[0].seconds.off, 0.5, 0.1);
});

test('a program may switch its injected fault between steps', async (t) => {
  const emulation = await createEmulation(packetScenario(grid(2, 30), BUSY), { workers: 0 });
  t.teardown(() => emulation.close());
  let isDown = false;
  await emulation.inject({ type: 'custom', create: () => ({ isDown: () => isDown }) });
  await emulation.step(100 * POLL_SLOTS);
  isDown = true;
  await emulation.step(50 * POLL_SLOTS);
  near(t, (await emulation.result()).perNode[0].seconds.off, 50 * POLL_SLOTS * 16e-6, 1e-12);
});

test('a next change that is no slot stops the run', async (t) => {
  const message = /failed in nextChangeSlot at slot 0: it returned the slot undefined/;
  await t.throwsAsync(run(scenarioWith(t, `{ ${NEVER}, nextChangeSlot() {} }`)), { message });
});
