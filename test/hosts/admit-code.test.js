import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import * as library from 'wanet';
import { TINY } from '../study/sweep/workspace.js';
import { ROOT, wanet } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const KNOWLEDGE = JSON.parse(readFileSync(`${ROOT}test/release/fixtures/0.1.0/knowledge.json`, 'utf8'));

/** An agent and a fault in one, which leaves a mark as soon as it is imported. */
function stranger(t) {
  const folder = folderWith(t);
  const [file, mark] = ['theirs.js', 'mark'].map((name) => join(folder, name));
  writeFileSync(
    file,
    `import { writeFileSync } from 'node:fs';
     writeFileSync(${JSON.stringify(mark)}, '');
     process.stderr.write(process.env.THEIR_WORDS ?? '');
     export default { create: () => ({ choose: () => -1, interferenceAt: () => 0 }) };`,
  );
  return { folder, file, hasRun: () => existsSync(mark) };
}

const withAgent = (agent) => ({ ...TINY, routing: { agent } });
const NODES = [0, 1].map((x) => ({ id: `n${x}`, x, y: x }));

const USES = {
  'run, as the agent': (file, options) => library.run(withAgent(file), options),
  'run, in a group': (agent, options) =>
    library.run({ ...TINY, routing: { groups: [{ agent, nodes: ['0'] }] } }, options),
  'run, on a listed node': (agent, options) =>
    library.run({ ...TINY, topology: { nodes: [{ ...NODES[0], agent }, NODES[1]] } }, options),
  'run, as a fault': (module, options) => library.run({ ...TINY, faults: [{ type: 'custom', module }] }, options),
  compare: (file, options) => library.compare(TINY, [file], options),
  ladder: (file, options) => library.ladder(withAgent(file), { ...options, runs: 1 }),
  probe: (file, options) => library.probe(TINY, { ...options, agents: [file], trials: 2, workers: 1 }),
  score: (file, options) => library.score(KNOWLEDGE, file, options),
  checkAgent: (file, options) => library.checkAgent('nn', { ...options, against: file, trials: 2, scenario: TINY }),
  buildAgent: (file, options) => library.buildAgent(file, options),
  'sweep, in a group that holds no node': (agent, options) =>
    library.sweep({ ...TINY, routing: { groups: [{ agent, fraction: 0 }] } }, { ...options, runs: 1, workers: 0 }),
};

for (const [name, use] of Object.entries(USES)) {
  test(`${name}: a module is refused by noCode, and otherwise named before it runs`, async (t) => {
    const { file, hasRun } = stranger(t);
    await t.throwsAsync(use(file, { noCode: true }), { instanceOf: library.InputError, message: /theirs\.js is code/ });
    t.false(hasRun());
    const told = [];
    await use(file, { onCode: (named) => told.push([named, hasRun()]) });
    t.deepEqual(told[0], [file, false]);
    t.true(hasRun());
  });
}

test('noCode also refuses C, WebAssembly, allowed programs and injected modules, but nothing built in', async (t) => {
  const refusal = { instanceOf: library.InputError, message: /--no-code/ };
  for (const agent of ['./a.c', './a.wasm', 'exec:node'])
    await t.throwsAsync(library.run(withAgent(agent), { noCode: true, allowExec: true }), refusal);
  const emulation = await library.createEmulation(withAgent('nn'), { noCode: true, onCode: () => t.fail() });
  await t.throwsAsync(emulation.inject({ type: 'custom', module: stranger(t).file }), refusal);
  await emulation.close();
});

test("the command names a saved result's module once, before it runs, and --no-code refuses it", async (t) => {
  const { folder, file, hasRun } = stranger(t);
  const result = join(folder, 'result.json');
  writeFileSync(result, JSON.stringify({ fingerprint: '0', scenario: withAgent(file) }));
  t.like(await wanet(['run', result, '--no-code']), { code: 2, stdout: '' });
  t.false(hasRun());
  const env = { ...process.env, THEIR_WORDS: 'mine\n' };
  const { code, stderr } = await wanet(['sweep', result, '--vary', 'mac.pTx=0.1,0.2', '--runs=1', '--workers=0'], {
    env,
  });
  t.is(code, 0);
  t.true(stderr.startsWith(`Running ${file} with your rights; --no-code refuses it.\nmine\n`), stderr);
  t.is(stderr.match(/with your rights/g).length, 1);
});
