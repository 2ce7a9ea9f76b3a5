import { execFileSync, fork } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../support/cli.js';
import { withSwitches } from './mutants.js';

/** A copy of the built project, which later builds leave alone. */
export function freeze() {
  const copy = mkdtempSync(join(tmpdir(), 'wanet-mutation-'));
  for (const name of ['package.json', 'dist', 'agents', 'topologies', 'test'])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  // The bundled library would not see the mutants. Compiling again points it back at the modules.
  execFileSync(process.execPath, [
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '-p',
    ROOT,
    '--outDir',
    join(copy, 'dist'),
  ]);
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  cpSync(join(copy, 'test/mutation/switch.js'), join(copy, 'dist/src/switch.js'));
  const ava = join(copy, 'test/node_modules/ava');
  mkdirSync(ava, { recursive: true });
  cpSync(join(copy, 'test/mutation/ava.js'), join(ava, 'index.js'));
  writeFileSync(join(ava, 'package.json'), JSON.stringify({ type: 'module', exports: './index.js' }));
  return copy;
}

export function plant(copy, mutants) {
  for (const file of new Set(mutants.map((mutant) => mutant.file))) {
    const [path, own] = [join(copy, 'dist/src', file), mutants.filter((mutant) => mutant.file === file)];
    writeFileSync(path, withSwitches(readFileSync(path, 'utf8'), own));
  }
}

/** A process with the test files loaded. `isOver` once it has died, or has hung and been killed. */
export async function startRunner(copy, files, mutant = -1) {
  const env = { ...process.env, WANET_MUTANT: mutant, TMPDIR: copy };
  const execArgv = ['--max-old-space-size=1024'];
  const child = fork(join(copy, 'test/mutation/runner.js'), files, {
    env,
    execArgv,
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  let answer;
  const runner = {
    isOver: false,
    stop: () => child.kill('SIGKILL'),
    async run(test, mutant, limitSeconds) {
      if (runner.isOver) return { failure: 'the process died' };
      const timer = setTimeout(runner.stop, 1000 * limitSeconds);
      child.send({ test, mutant });
      return new Promise((resolve) => (answer = resolve)).finally(() => clearTimeout(timer));
    },
  };
  child.on('message', (message) => answer(message));
  child.on('exit', () => {
    runner.isOver = true;
    answer({ failure: child.killed ? 'timeout' : 'the process died' });
  });
  return Object.assign(runner, await new Promise((resolve) => (answer = resolve)));
}
