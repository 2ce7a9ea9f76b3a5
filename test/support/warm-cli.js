/**
 * Loading the command takes about a second, and most commands far less. So a test file's commands take turns in one
 * process. Tests of signals, pipes, the environment or how the process ends use cli.js, which starts a fresh one.
 */

import { fork } from 'node:child_process';
import { once } from 'node:events';

let child;
let lastTurn = Promise.resolve();

async function ask(args, cwd) {
  child ??= fork(new URL('warm-cli-process.js', import.meta.url), { execArgv: [] });
  child.unref();
  child.channel.ref();
  child.send({ args, cwd });
  const [outcome] = await once(child, 'message');
  // Between commands nothing may keep the test's process alive.
  child.channel.unref();
  return Object.defineProperty(outcome, 'json', { get: () => JSON.parse(outcome.stdout) });
}

/** Runs the command to its end: { code, stdout, stderr }, and `json` on demand. */
export function wanet(args, { cwd = process.cwd() } = {}) {
  lastTurn = lastTurn.then(() => ask(args, cwd));
  return lastTurn;
}
