import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { run } from 'wanet';
import { release } from '../release/support.js';
import { ROOT } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const SCENARIO = { slots: 100, topology: { poisson: { meanNodes: 40 } } };
const shell = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

const SOURCES = {
  'a tarball': (cwd) =>
    join(cwd, shell(ROOT, 'npm', 'pack', '--silent', '--ignore-scripts', '--pack-destination', cwd).trim()),
  'a git URL': () => `git+${pathToFileURL(ROOT).href}`,
};

const TYPED_USE = `import { run, type RunResult } from 'wanet';
const result: RunResult = await run(${JSON.stringify(SCENARIO)}, { workers: 2 });
console.log(result.fingerprint);`;

for (const [name, sourceIn] of Object.entries(SOURCES)) {
  test.serial(
    `installed from ${name}, the command and the typed library work, workers and own agents included`,
    async (t) => {
      const cwd = folderWith(t, {
        'package.json': { name: 'user', private: true, type: 'module' },
        's.json': SCENARIO,
        'mine.ts': readFileSync(join(ROOT, 'agents/nbo.ts'), 'utf8'),
        'use.ts': TYPED_USE,
      });
      shell(cwd, 'npm', 'install', '--no-audit', '--prefer-offline', sourceIn(cwd));
      const { fingerprint } = await run(SCENARIO);
      const args = [
        'run',
        's.json',
        '--workers',
        '2',
        '--set',
        'routing.agent=./mine.ts',
        '--json',
        '--out',
        'out',
        '--trace',
      ];
      t.is(JSON.parse(shell(cwd, 'node_modules/.bin/wanet', ...args)).fingerprint, fingerprint);
      shell(cwd, 'node_modules/.bin/wanet', 'report', 'out');
      t.regex(readFileSync(join(cwd, 'out/report.html'), 'utf8'), /<svg/);
      shell(cwd, join(ROOT, 'node_modules/.bin/tsc'), '--strict', '--skipLibCheck', '--module', 'nodenext', 'use.ts');
      t.is(shell(cwd, process.execPath, 'use.js').trim(), fingerprint);
    },
  );
}

test.serial('installed without Binaryen, it runs blocking firmware of 0.2.0 to the same result', (t) => {
  const cwd = folderWith(t, { 'package.json': { name: 'user', private: true } });
  shell(cwd, 'npm', 'install', '--no-audit', '--prefer-offline', SOURCES['a tarball'](cwd));
  t.false(existsSync(join(cwd, 'node_modules/binaryen')));
  const { path, json } = release('0.2.0');
  const args = ['run', path('scenarios/wasm-polling.yaml'), '--json'];
  const env = { ...process.env, WANET_CACHE_DIR: join(cwd, 'cache') };
  const result = JSON.parse(execFileSync('node_modules/.bin/wanet', args, { cwd, env, stdio: 'pipe' }));
  t.is(result.fingerprint, json('fingerprints.json')['wasm-polling'].fingerprint);
});

async function checkCommand(t, command, cwd) {
  const args = ['run', 's.json', '--set', 'routing.agent=./mine.ts', '--json'];
  t.is(JSON.parse(shell(cwd, command, ...args)).fingerprint, (await run(SCENARIO)).fingerprint);
}

const userFolder = (t) =>
  folderWith(t, { 's.json': SCENARIO, 'mine.ts': readFileSync(join(ROOT, 'agents/nbo.ts'), 'utf8') });

test.serial('installed globally from a git URL, the command works', async (t) => {
  const cwd = userFolder(t);
  const prefix = join(cwd, 'global');
  shell(cwd, 'npm', 'install', '-g', '--prefix', prefix, '--no-audit', '--prefer-offline', SOURCES['a git URL']());
  await checkCommand(t, join(prefix, 'bin/wanet'), cwd);
});

test.serial(
  'a clone builds without its development dependencies, and says what to do if it was not built',
  async (t) => {
    const cwd = userFolder(t);
    const [clone, command] = [join(cwd, 'clone'), join(cwd, 'clone/.install/wanet.js')];
    shell(cwd, 'git', 'clone', ROOT, clone);
    const unbuilt = spawnSync(command, ['--version'], { encoding: 'utf8' });
    t.is(unbuilt.status, 1);
    t.regex(unbuilt.stderr, /^error: .*--ignore-scripts.*"npm run prepare"/);
    shell(clone, 'npm', 'ci', '--omit=dev', '--no-audit', '--prefer-offline');
    t.false(existsSync(join(clone, 'node_modules/typescript')));
    await checkCommand(t, command, cwd);
  },
);
