import { join } from 'node:path';
import test from 'ava';
import { buildAgent, loadScenario, run as runScenario } from 'wanet';
import { isStack } from '#src/hosts/authoring/is-stack.js';
import { prepare } from '../support/agent-host.js';
import { BEHAVIOURS, expectFailure, FIRMWARE, MISTAKES, runnerOf } from '../support/firmware.js';
import { folderWith } from '../support/folder.js';

const run = runnerOf(FIRMWARE);

for (const [name, check] of Object.entries(BEHAVIOURS)) test.serial(name, (t) => check(t, run));

test.serial("a spin on the C library's clock lets time pass too", async (t) => {
  t.deepEqual((await run('library-clock')).logs[0], ['8000']);
});

test.serial('with a long spinStepSeconds, steps end up to a sixteenth late, and idle loops on time', async (t) => {
  const logOf = async (does) => (await run(does, { 'routing.spinStepSeconds': 1 })).logs[0];
  const lateUs = Number(await logOf('library-clock')) - 8000;
  t.true(lateUs > 16 && lateUs <= 8000 / 16 + 16, `${lateUs}`);
  t.is((await logOf('hook-spins'))[1], 'spun until 10000');
});

test.serial('with clockHz, computing takes time in proportion, and a hook interrupts it', async (t) => {
  const timeOf = async (clockHz, rounds) => {
    const { logs } = await run('computes', { 'routing.clockHz': clockHz, 'routing.options.rounds': rounds });
    t.regex(logs[0][0], /^timer 1 at/);
    return Number(logs[0][1]);
  };
  const [once, twice, thrice] = [await timeOf(1e7, 1e4), await timeOf(1e7, 2e4), await timeOf(1e7, 3e4)];
  t.true(Math.abs(thrice - twice - (twice - once)) <= 64);
  // A round loads, adds, stores, compares and branches.
  const instructionsPerRound = (twice - once) / 1000;
  t.true(instructionsPerRound >= 8 && instructionsPerRound <= 40, `${instructionsPerRound}`);
  t.true(Math.abs((await timeOf(5e6, 3e4)) / thrice - 2) < 0.01);
  t.is((await run('computes', { 'routing.options.rounds': 3e4 })).logs[0][0], '0');
});

test.serial('with clockHz, a long hook holds up the next', async (t) => {
  const { logs } = await run('hook-computes', { 'routing.clockHz': 1e7 });
  const [first, second] = logs[0].map((line) => Number(line.split(' ').at(-1)));
  t.true(second - first >= 8000 && second - first <= 42_000, logs[0].join());
});

test.serial('each mistake ends the run with its node, time and line', async (t) => {
  const traps = {
    divides: /divide by zero/,
    asserts: /assertion failed: zero/,
    exits: /exit\(3\)/,
    'counting-spin': /main passed its budget[\s\S]*change nothing, or call wanet_yield/,
    'timer-storm': /no time passed/,
    'floods-log': /floods its log/,
  };
  for (const [does, cause] of Object.entries({ ...MISTAKES, ...traps })) await expectFailure(t, run, does, cause);
  t.regex(await expectFailure(t, run, 'divides', /node 1 at 0\.032000 s/), /0\.032000 s: last words$/);
});

test.serial('the budget holds between waits under clockHz too', async (t) => {
  const overrides = { 'routing.clockHz': 1e7, 'routing.instructionBudget': 100_000, 'routing.options.rounds': 1e5 };
  await t.throwsAsync(run('computes', overrides), { message: /main passed its budget of 100000 instructions/ });
});

test.serial('a ready .wasm runs as its source does, and an agent is no stack', async (t) => {
  const folder = folderWith(t, {
    'empty.c': 'int nothing;',
    'argc.c': 'int main(int argc, char **argv) { return 7 + argc; }',
  });
  const { file, stack, hooks } = await buildAgent(FIRMWARE, { out: folder });
  t.true(stack && hooks.includes('main') && hooks.includes('wanet_stack_timer'));
  t.deepEqual((await runnerOf(file)('deep-wait')).logs, (await run('deep-wait')).logs);
  await t.throwsAsync(prepare(file), { message: /it is a stack, not an agent/ });
  await t.throwsAsync(runnerOf('agents/c/greedy.c')(''), { message: /it is an agent, not a stack/ });
  await t.throwsAsync(runnerOf(join(folder, 'empty.c'))(''), { message: /neither main nor any hook/ });
  await t.throwsAsync(runnerOf(join(folder, 'argc.c'))(''), { message: /main returned 7/ });
});

test.serial('firmware that takes no messages gets a warning if there is traffic', async (t) => {
  const run = runnerOf(join(folderWith(t, { 'own.c': 'int main(void) { return 0; }' }), 'own.c'));
  const warnsWith = async (traffic) =>
    (await run('', { traffic })).result.warnings.join().includes('wanet_stack_message');
  t.deepEqual([await warnsWith({ model: 'poisson' }), await warnsWith({ model: 'none' })], [true, false]);
});

test.serial('flooding in C has the fingerprint of flooding in TypeScript', async (t) => {
  const brief = { seconds: 5, warmupSeconds: 0, 'topology.poisson.meanNodes': 12, 'traffic.everySeconds': 2 };
  const flood = (overrides) => runScenario(loadScenario('topologies/firmware-flood.yaml', { ...brief, ...overrides }));
  const [c, ts] = [await flood(), await flood({ 'routing.stack': 'flood' })];
  t.true(c.messages.delivered > 10);
  t.is(c.fingerprint, ts.fingerprint);
});

test('a stack is told from an agent by its header or its hooks', async (t) => {
  const stacks = ['flood', 'agents/flood.ts', 'agents/c/mesh/radio.c', 'agents/templates/sketch.ino'];
  const agents = ['nbo', 'agents/nbo-learned.ts', 'agents/c/greedy.c', 'agents/templates/agent.ts'];
  for (const reference of [...stacks, ...agents]) t.is(await isStack(reference), stacks.includes(reference), reference);
});
