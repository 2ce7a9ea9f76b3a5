import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { pack, unpack } from 'msgpackr';
import { openAgent } from '#src/hosts/agent/open-agent.js';
import { contextFor, hostFor, prepare, viewOf } from '../support/agent-host.js';
import { ROOT } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const fileWith = (t, source, name = 'mine.ts') => join(folderWith(t, { [name]: source }), name);
const agentWith = (router) => `export default { name: 'mine', create: (context) => (${router}) };`;

for (const name of ['nbo', 'so', 'nso-aged']) {
  test(`a copy of ${name} in a folder without wanet scores as the built-in does`, async (t) => {
    const copy = await hostFor(t, fileWith(t, readFileSync(`${ROOT}agents/${name}.ts`)));
    const view = viewOf([{ dx: 0.5 }, { dx: 2, gain: 3, correlation: 0.5 }]);
    t.is(copy.create(contextFor()).score(view, 1), (await hostFor(t, name)).create(contextFor()).score(view, 1));
  });
}

test('a prepared module carries its imports, and needs no file', async (t) => {
  const folder = folderWith(t, {
    'mine.ts': `import { pick } from './lib/pick.js'; ${agentWith('{ choose: pick }')}`,
    'lib/pick.ts': `import table from './table.json'; export const pick = (): number => table.index;`,
    'lib/table.json': { index: 3 },
  });
  const carried = pack(await prepare(join(folder, 'mine.ts')));
  rmSync(folder, { recursive: true });
  t.is((await openAgent(unpack(carried))).create(contextFor()).choose(viewOf([])), 3);
});

test('a class keeps its `this`, and CommonJS works', async (t) => {
  const source = `class Counter { #calls = 0; choose() { return this.#calls++; } }
    module.exports = { create: () => new Counter() };`;
  const host = await hostFor(t, fileWith(t, source, 'counter.js'));
  const [first, second] = [host.create(contextFor(0)), host.create(contextFor(1))];
  t.deepEqual([first.choose(), first.choose(), second.choose(), host.name], [0, 1, 0, 'counter.js']);
});

const REFUSED = [
  ['a syntax error', 'export default {\n  create( };', 'InputError', /mine\.ts:2:11: /],
  ['a missing import', `import './gone.js';`, 'InputError', /Could not resolve ".\/gone.js"/],
  ['no default export', 'export const create = () => ({});', 'InputError', /default export must be/],
  ['an empty file', '', 'InputError', /default export must be/],
  ['top-level await', 'export default await 1;', 'InputError', /top-level await/],
  ['an async create', 'export default { async create() {} };', 'InputError', /must not be async/],
  ['an exception at import', '\nthrow new TypeError("no");', 'RunError', /TypeError: no \(mine\.ts:2\)/],
  ['an endless loop at import', 'for (;;);', 'RunError', /endless loop/],
  ['a timer', 'setInterval(() => {}, 10);', 'RunError', /cannot use timers/],
];
for (const [what, source, name, message] of REFUSED) {
  test(`${what} is refused at load`, async (t) => {
    await t.throwsAsync(prepare(fileWith(t, source), { agentTimeoutSeconds: 0.5 }), { name, message });
  });
}

const FAILING = [
  ['{}', /must return \{ choose/],
  ['undefined', /must return \{ choose/],
  ['{ choose: 3 }', /choose is not a function/],
  ['{ async choose() {} }', /choose must not be async/],
  ['{ choose() {\n\nreturn context.no.such; } }', /^TypeError: .*\(mine\.ts:3\)$/],
  ['{ choose() { process.exit(0); } }', /called process.exit/],
  ['{ choose() { throw null; } }', /it threw null/],
  ['{ choose() { return this.choose(); } }', /Maximum call stack/],
];
for (const [router, message] of FAILING) {
  test(`the router ${JSON.stringify(router)} fails with its cause`, async (t) => {
    const host = await hostFor(t, fileWith(t, agentWith(router)));
    t.throws(() => host.create(contextFor()).choose(viewOf([])), { message });
  });
}

test('the guard ends a loop that catches everything, and lets other errors through', async (t) => {
  const router = '{ choose() { for (;;) try { for (;;); } catch {} } }';
  const host = await hostFor(t, fileWith(t, agentWith(router)), { agentTimeoutSeconds: 0.5 });
  t.throws(() => host.guard(() => host.create(contextFor()).choose()), { name: 'HostLostError', message: /endless/ });
  t.throws(() => host.guard(() => JSON.parse('')), { name: 'SyntaxError' });
});
