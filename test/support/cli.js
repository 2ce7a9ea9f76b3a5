import { execFile, spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = `${ROOT}dist/src/cli/main.js`;

/** Runs the command to its end: { code, stdout, stderr }, and `json` on demand. */
export function wanet(args, options = {}) {
  return new Promise((resolve) => {
    execFile(process.execPath, [MAIN, ...args], { maxBuffer: 2 ** 28, ...options }, (error, stdout, stderr) =>
      resolve({
        code: error ? (error.code ?? error.signal) : 0,
        stdout,
        stderr,
        get json() {
          return JSON.parse(stdout);
        },
      }),
    );
  });
}

/** Starts the command, for tests that interrupt it. */
export function startWanet(args, options = {}) {
  return spawn(process.execPath, [MAIN, ...args], options);
}
