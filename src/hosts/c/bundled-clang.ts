import { type ChildProcess, fork } from 'node:child_process';
import { RunError } from '../../errors.js';
import type { Compilation, Job } from './compiler.js';

/** Loading takes three times as long as compiling, so the process waits this long for another job. */
const IDLE_MS = 3000;

let idle: { child: ChildProcess; timer: NodeJS.Timeout } | undefined;

/** In a process of its own, with V8's optimiser off: optimising 75 MB of clang costs 7 s of CPU, and gains nothing. */
export async function runBundled(job: Job): Promise<Compilation> {
  const child = takeIdle() ?? start();
  const { bytes, messages } = await new Promise<Compilation>((resolve, reject) => {
    const fail = (): void => reject(new RunError('@yowasp/clang ended without an answer'));
    child.once('disconnect', fail).once('message', (answer: Compilation) => {
      child.off('disconnect', fail);
      resolve(answer);
    });
    child.channel?.ref();
    child.send(job);
  });
  child.channel?.unref();
  takeIdle()?.kill();
  idle = { child, timer: setTimeout(() => takeIdle()?.kill(), IDLE_MS).unref() };
  return { bytes: bytes && new Uint8Array(bytes), messages };
}

function start(): ChildProcess {
  const child = fork(new URL('./bundled-clang-process.js', import.meta.url), {
    execArgv: ['--liftoff-only'],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  child.unref();
  return child.on('error', () => child.connected && child.disconnect());
}

function takeIdle(): ChildProcess | undefined {
  const taken = idle;
  idle = undefined;
  clearTimeout(taken?.timer);
  return taken?.child.connected ? taken.child : undefined;
}
