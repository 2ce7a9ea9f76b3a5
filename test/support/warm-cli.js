/**
 * Loading the command takes about a second, and most commands far less. So a test file's commands take turns in one
 * process. Tests of signals, pipes, the environment or how the process ends use cli.js, which starts a fresh one.
 */

import { fork } from 'node:child_process';
import { once } from 'node:events';
import test from 'ava';

let child;
let exited;
let lastTurn = Promise.resolve();

test.after.always(async () => {
  if (child?.connected) child.disconnect();
  await exited;
});

async function ask(args, cwd) {
  child ??= fork(new URL('warm-cli-process.js', import.meta.url), { execArgv: [] });
  exited ??= once(child, 'exit');
  child.send({ args, cwd });
  const [outcome] = await Promise.race([once(child, 'message'), exited.then(() => [])]);
  if (!outcome) throw new Error(`wanet ${args.join(' ')} ended the shared process: use cli.js for it`);
  return Object.defineProperty(outcome, 'json', { get: () => JSON.parse(outcome.stdout) });
}

/** Runs the command to its end: { code, stdout, stderr }, and `json` on demand. */
export function wanet(args, { cwd = process.cwd() } = {}) {
  lastTurn = lastTurn.then(() => ask(args, cwd));
  return lastTurn;
}
