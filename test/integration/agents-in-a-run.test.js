import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { run, score } from 'wanet';
import '../support/agent-host.js';
import { cAgent, EVERY_HOOK_C } from '../support/c-source.js';
import { ROOT, wanet } from '../support/cli.js';
import { fakeProgram } from '../support/fake-program.js';
import { folderWith } from '../support/folder.js';

const GRID = Array.from({ length: 16 }, (_, place) => ({ id: `n${place}`, x: place % 4, y: place >> 2 }));

function scenarioWith(routing, more = {}) {
  return { slots: 60, warmupSlots: 0, topology: { nodes: GRID }, mac: { pTx: 0.3 }, routing, ...more };
}

const fileWith = (t, name, source) => join(folderWith(t, { [name]: source }), name);
const moduleWith = (t, body) => fileWith(t, 'mine.ts', `export default { name: 'mine', create(context) { ${body} } };`);

test.serial('C that uses every hook gives one fingerprint and one log with any worker count', async (t) => {
  const routing = { agent: fileWith(t, 'mine.c', EVERY_HOOK_C), options: { salt: 0.5 } };
  const faults = [{ type: 'crash', nodes: ['n5'], from: 20, until: 30 }];
  const outcomeOf = async (scenario, workers) => {
    const log = [];
    const { fingerprint, agents } = await run(scenario, { workers, onLog: (line) => log.push(line) });
    return { fingerprint, agents, log };
  };
  const alone = await outcomeOf(scenarioWith(routing, { faults }), 0);
  t.deepEqual(await outcomeOf(scenarioWith(routing, { faults }), 2), alone);
  // Each node logs at its second decision, and a restart counts from 0 again.
  t.is(alone.log.length, GRID.length + 1);
  t.not((await outcomeOf(scenarioWith({ ...routing, options: {} }, { faults }), 0)).fingerprint, alone.fingerprint);
});

test.serial('a copy of a built-in runs in workers as the built-in does', async (t) => {
  const agent = fileWith(t, 'copy.ts', readFileSync(`${ROOT}agents/nbo-auto.ts`));
  const copy = await run(scenarioWith({ agent }), { workers: 2 });
  t.is(copy.fingerprint, (await run(scenarioWith({ agent: 'nbo-auto' }))).fingerprint);
});

test.serial('a slow clock makes decisions late, and a fast one changes nothing', async (t) => {
  const agent = `${ROOT}agents/c/nbo-fixed.c`;
  const [free, fast, slow] = await Promise.all(
    [undefined, 1e9, 1e5].map((clockHz) => run(scenarioWith({ agent, clockHz }))),
  );
  t.is(fast.fingerprint, free.fingerprint);
  t.not(slow.fingerprint, free.fingerprint);
  t.true(slow.meanDecisionLagSlots > 2);
});

/** Each fails on node n5, whose address is 5, from slot 20 on. */
const WHEN = 'context.address === 5 && view.slot >= 20';
const C_START =
  'static uint32_t self; void wanet_on_start(const wanet_network *n, uint32_t a, uint32_t s) { self = a; }';
const badC = (t) =>
  fileWith(
    t,
    'mine.c',
    cAgent(
      'if (self == 5 && view->slot >= 20) { while (wanet_option("loop", 1, 0)); __builtin_trap(); } return -1;',
      C_START,
    ),
  );
const badProgram = (t, act) => fakeProgram(t, { onChoose: `if (address === 5 && slot >= 20) { ${act} }` }).reference;
const BAD_CODE = [
  ['a trap', (t) => ({ agent: badC(t) }), /trap in wanet_choose/, true],
  ['an endless loop in C', (t) => ({ agent: badC(t), options: { loop: true } }), /budget/, true],
  [
    'an exception',
    (t) => ({ agent: moduleWith(t, `return { choose(view) { if (${WHEN}) throw new Error('oops'); return -1; } };`) }),
    /oops \(mine\.ts:1\)/,
    true,
  ],
  [
    'an index out of range',
    (t) => ({ agent: moduleWith(t, `return { choose: (view) => (${WHEN} ? 99 : -1) };`) }),
    /chose 99/,
    true,
  ],
  ['a NaN score', (t) => ({ agent: moduleWith(t, `return { score: (view) => (${WHEN} ? NaN : 1) };`) }), /NaN/, true],
  [
    'an endless loop in JavaScript',
    (t) => ({
      agent: moduleWith(t, `return { choose(view) { while (${WHEN}); return -1; } };`),
      agentTimeoutSeconds: 0.5,
    }),
    /endless loop/,
    false,
  ],
  ['a process that dies', (t) => ({ agent: badProgram(t, 'process.exit(7)') }), /exited with code 7/, false],
  [
    'a process that babbles',
    (t) => ({ agent: badProgram(t, `fs.writeSync(1, 'oops'); hang()`) }),
    /wrote "oops/,
    false,
  ],
];
for (const [what, routingFor, cause, isSurvivable] of BAD_CODE) {
  test.serial(
    `${what} names its node, slot and cause, replays, and ${isSurvivable ? 'can' : 'cannot'} be survived`,
    async (t) => {
      const routing = routingFor(t);
      const error = await t.throwsAsync(run(scenarioWith(routing), { allowExec: true }), {
        name: 'AgentError',
        message: cause,
      });
      t.regex(error.message, /the agent ".+" failed on node n5 in slot [23]\d: /);
      const { agent, ...keys } = routing;
      const overrides = Object.fromEntries(Object.entries(keys).map(([key, value]) => [`routing.${key}`, value]));
      await t.throwsAsync(score(error.knowledge, agent, { overrides, allowExec: true }), { message: cause });

      const goingOn = run(scenarioWith({ ...routing, onAgentFailure: 'crash-node' }), {
        allowExec: true,
        workers: what === 'a trap' ? 2 : Number(!isSurvivable),
      });
      if (isSurvivable)
        t.like(await goingOn, { slots: 60, agentFailures: [{ node: 'n5', slot: error.knowledge.slot }] });
      else await t.throwsAsync(goingOn, { name: 'AgentError', message: error.message });
    },
  );
}

test.serial('the command needs --allow-exec, exits with 1 and saves the M_j', async (t) => {
  const cwd = folderWith(t, { 'net.json': scenarioWith({ agent: badProgram(t, 'process.exit(7)') }) });
  const refused = await wanet(['run', 'net.json'], { cwd });
  t.is(refused.code, 2);
  t.regex(refused.stderr, /--allow-exec/);
  t.is((await wanet(['run', 'net.json', '--allow-exec', '--out', 'out'], { cwd })).code, 1);
  t.is(JSON.parse(readFileSync(join(cwd, 'out/failed-knowledge.json'))).id, 'n5');
});

test.serial('a program of another ABI version is bad input, in workers too', async (t) => {
  const scenario = scenarioWith({ agent: fakeProgram(t, { version: 9 }).reference });
  await t.throwsAsync(run(scenario, { allowExec: true, workers: 1 }), { name: 'InputError', message: /ABI version 9/ });
});
