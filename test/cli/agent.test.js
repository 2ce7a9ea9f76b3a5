import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { buildAgent, newAgent } from 'wanet';
import { prepare } from '../support/agent-host.js';
import { cAgent } from '../support/c-source.js';
import { wanet as freshWanet } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { wanet } from '../support/warm-cli.js';

const SMALL = {
  slots: 30,
  warmupSlots: 20,
  topology: { poisson: { meanNodes: 40 } },
  routing: { zoneNodes: 8 },
  traffic: { model: 'none' },
};

for (const [file, built] of [
  ['mine.c', 'mine.wasm'],
  ['mine.ts', 'mine.bundle.cjs'],
]) {
  test.serial(`a new ${file} passes its check, builds, and runs the same once built`, async (t) => {
    const cwd = folderWith(t, { 'network.json': SMALL });
    t.is((await wanet(['agent', 'new', file], { cwd })).code, 0);
    const check = await wanet(['agent', 'check', file, '--trials', '200'], { cwd });
    t.is(check.code, 0, check.stdout + check.stderr);
    t.regex(check.stdout, /Share of so/);
    t.is((await wanet(['agent', 'build', file, '--json'], { cwd })).json.file, built);
    const { stdout } = await wanet(['run', 'network.json', '--agents', `./${file},./${built},nbo`, '--json'], { cwd });
    const [source, binary, nbo] = stdout.match(/"fingerprint": "\w+"/g);
    t.is(source, binary);
    t.not(source, nbo);
  });
}

test.serial('new writes plain JavaScript too, and neither it nor build overwrites a source', async (t) => {
  const folder = folderWith(t, { 'mine.c': cAgent('return -1;'), notes: 'keep me' });
  const [file, notes, script] = ['mine.c', 'notes', "lab/it's mine.js"].map((name) => join(folder, name));
  newAgent(script);
  t.is((await prepare(script)).name, 'it-s-mine');
  const refused = (action, message) => t.throwsAsync(async () => action(), { name: 'InputError', message });
  await refused(() => newAgent(file), /already exists/);
  await refused(() => newAgent(`${notes}.py`), /name a \.c, \.cpp, \.ts or \.js file/);
  await refused(() => buildAgent(file, { out: file }), /must end in \.wasm/);
  await refused(() => buildAgent(file, { cc: 'cc', out: notes }), /not an earlier output/);
  await refused(() => buildAgent(script, { out: `${notes}/` }), /cannot be written/);
  await refused(() => buildAgent(`${notes}.c`), /notes\.c: no such file/);
  t.is(readFileSync(notes, 'utf8'), 'keep me');
});

test.serial('build takes more sources, folders and macros, and shows errors and warnings', async (t) => {
  const cwd = folderWith(t, {
    'mine.c': cAgent('int unused; return pick();', '#include "pick.h"'),
    'pick.c': 'int pick(void) { return PICK - ONE; }',
    'include/pick.h': 'int pick(void);',
  });
  const failed = await wanet(['agent', 'build', 'mine.c'], { cwd });
  t.is(failed.code, 2);
  t.regex(failed.stderr, /mine\.c:2:10: fatal error: 'pick\.h' file not found/);
  const built = await wanet('agent build mine.c pick.c -I include -D PICK=0 -D ONE --out out'.split(' '), { cwd });
  t.regex(built.stderr, /warning: unused variable/);
  t.true(existsSync(join(cwd, 'out/mine.wasm')));
});

test.serial('a failed check exits with 1, and its M_j replays the failure', async (t) => {
  const cwd = folderWith(t, { 'first.js': 'export default { name: "first", create: () => ({ choose: () => 0 }) };' });
  const check = await freshWanet(['agent', 'check', 'first.js', '--trials', '20'], {
    cwd,
    env: { ...process.env, TMPDIR: cwd },
  });
  t.is(check.code, 1);
  t.regex(check.stdout, /FAILED +no neighbour: it chose 0/);
  const replay = await wanet(['score', /wanet score (\S+)/.exec(check.stderr)[1], '--agent', 'first.js'], { cwd });
  t.is(replay.code, 1);
  t.regex(replay.stderr, /it chose 0/);
});

test.serial(
  'a scenario’s stack is checked as one whatever its hooks, and the lines of a failure stay apart',
  async (t) => {
    const cwd = folderWith(t, {
      'bad.js':
        'export default { name: "bad", create: (node) => ({ onStart() { node.log("last words"); node.assert(false, "no"); } }) };',
      'one.json': {
        seconds: 1,
        topology: { nodes: [0, 9].map((x) => ({ id: `n${x}`, x, y: 0 })) },
        radio: { model: 'ieee802154' },
        routing: { stack: 'bad.js' },
      },
    });
    const { stdout } = await wanet(['agent', 'check', '--scenario', 'one.json'], { cwd });
    t.regex(stdout, /^FAILED {2}an ordinary run: .*\n( {8}.*\n)* {10}\S+ s: last words$/m);
  },
);

test.serial('build and check take the code from the scenario when none is named', async (t) => {
  const cwd = folderWith(t, {
    'agent.json': { ...SMALL, routing: { agent: 'nn' } },
    'stack.json': { ...SMALL, radio: { model: 'ieee802154' }, routing: { stack: 'mine.ts' } },
  });
  newAgent(join(cwd, 'mine.ts'), { stack: true });
  const answerOf = async (...args) => JSON.parse((await wanet(['agent', ...args, '--json'], { cwd })).stdout);
  t.like(await answerOf('check', '--scenario', 'agent.json', '--trials', '20'), { agent: 'nn', passed: true });
  t.regex((await answerOf('build', '--scenario', 'stack.json')).file, /mine\.bundle\.cjs$/);
  const { code, stderr } = await wanet(['agent', 'check'], { cwd });
  t.is(code, 2);
  t.regex(stderr, /name the code, or give a --scenario/);
});

test('a compiler for a bare chip is refused, with one that works', async (t) => {
  const file = join(folderWith(t, { 'mine.c': cAgent('return -1;') }), 'mine.c');
  await t.throwsAsync(buildAgent(file, { cc: 'arm-none-eabi-gcc' }), { message: /bare chip.*arm-linux-gnueabihf-gcc/ });
});
