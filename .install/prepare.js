/**
 * npm's `prepare`: builds dist/. A global install from git and `--omit=dev` come without the compilers, so then it
 * builds in a scratch copy that has them, and leaves this folder's node_modules as it was asked for.
 */

import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';

const COMPILERS = ['typescript', 'assemblyscript', 'binaryen'];
const SOURCES = ['package.json', 'package-lock.json', 'tsconfig.json', '.install', 'src', 'agents'];
const QUIETLY = ['--ignore-scripts', '--no-audit', '--prefer-offline', '--include=optional'];
const here = process.cwd();

function npm(folder, ...args) {
  const { npm_execpath: client = '' } = process.env;
  const [program, ...first] = client.endsWith('npm-cli.js') ? [process.execPath, client] : ['npm'];
  // npm hands its own flags down through the environment, so these undo them.
  const local = ['--global=false', '--location=project', '--no-dry-run', `--prefix=${folder}`];
  const { status } = spawnSync(program, [...first, ...args, ...local], { stdio: ['ignore', 2, 2] });
  if (status !== 0) throw new Error(`"npm ${args.join(' ')}" failed`);
}

/**
 * To prepare a git URL, npm runs `npm install` in a temporary clone. Under -g that is global too: it replaces the
 * package's folder, dependencies and all, by a link to the clone, which is about to be deleted.
 */
function linkToTemporaryClone() {
  const link = join(process.env.npm_config_global_prefix ?? '', 'lib', 'node_modules', 'wanet');
  const isLinked = basename(here).startsWith('git-clone') && existsSync(link) && realpathSync(link) === here;
  return isLinked ? link : undefined;
}

function buildInScratchCopy(link) {
  console.error('wanet: its compilers are not installed here, so it is built in a temporary folder');
  const scratch = mkdtempSync(join(tmpdir(), 'wanet-build-'));
  try {
    for (const name of SOURCES) cpSync(name, join(scratch, name), { recursive: true });
    npm(scratch, 'ci', '--include=dev', ...QUIETLY);
    npm(scratch, 'run', '--silent', 'build');
    rmSync('dist', { recursive: true, force: true });
    cpSync(join(scratch, 'dist'), 'dist', { recursive: true });
    if (!link) return;
    npm(scratch, 'prune', '--omit=dev', ...QUIETLY);
    unlinkSync(link);
    cpSync(join(scratch, 'node_modules'), join(link, 'node_modules'), { recursive: true, verbatimSymlinks: true });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function prepare() {
  const link = linkToTemporaryClone();
  // This is the inner install, which still needs its link. The outer one prepares again.
  if (link && process.env._PACOTE_NO_PREPARE_) return;
  if (!link && COMPILERS.every((name) => existsSync(join('node_modules', name)))) npm(here, 'run', '--silent', 'build');
  else buildInScratchCopy(link);
}

try {
  prepare();
} catch (error) {
  console.error(`wanet could not be built: ${error.message}`);
  process.exitCode = 1;
}
