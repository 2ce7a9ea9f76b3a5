import { execFileSync } from 'node:child_process';
import { ROOT } from '../support/cli.js';

const RELEASE_COMMIT = '86fd65d';

/** The last release: where RELEASE says that it is built, or else built now, in this folder. */
export function builtRelease(folder) {
  if (process.env.RELEASE) return process.env.RELEASE;
  const input = execFileSync('git', ['archive', RELEASE_COMMIT], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: folder, input });
  execFileSync('npm', ['ci', '--silent', '--ignore-scripts'], { cwd: folder, stdio: 'inherit' });
  execFileSync('npm', ['run', '--silent', 'build'], { cwd: folder, stdio: 'inherit' });
  return folder;
}
