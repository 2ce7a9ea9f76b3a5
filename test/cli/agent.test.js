import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import '../support/agent-host.js';
import { cAgent } from '../support/c-source.js';
import { wanet } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const SMALL = { slots: 30, warmupSlots: 20, topology: { poisson: { meanNodes: 130 } }, traffic: { model: 'none' } };

for (const [file, built] of [
  ['mine.c', 'mine.wasm'],
  ['mine.ts', 'mine.bundle.cjs'],
  ['mine.js', 'mine.bundle.cjs'],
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

test.serial('new and build overwrite no source', async (t) => {
  const source = cAgent('return -1;');
  const cwd = folderWith(t, { 'mine.c': source, notes: 'keep me' });
  for (const [args, message] of [
    [['new', 'mine.c'], /already exists/],
    [['new', 'mine.py'], /name a \.c, \.ts or \.js file/],
    [['build', 'mine.c', '--out', 'mine.c'], /must end in \.wasm/],
    [['build', 'mine.c', '--cc', 'cc', '--out', 'notes'], /not an earlier output/],
    [['build', 'mine.c', '--out', 'notes/mine.wasm'], /cannot be written/],
    [['build', 'gone.c'], /gone\.c: no such file/],
  ]) {
    const { code, stderr } = await wanet(['agent', ...args], { cwd });
    t.is(code, 2);
    t.regex(stderr, message);
  }
  t.is(readFileSync(join(cwd, 'mine.c'), 'utf8'), source);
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
  const check = await wanet(['agent', 'check', 'first.js', '--trials', '20'], {
    cwd,
    env: { ...process.env, TMPDIR: cwd },
  });
  t.is(check.code, 1);
  t.regex(check.stdout, /FAILED +no neighbour: it chose 0/);
  const replay = await wanet(['score', /wanet score (\S+)/.exec(check.stderr)[1], '--agent', 'first.js'], { cwd });
  t.is(replay.code, 1);
  t.regex(replay.stderr, /it chose 0/);
});
