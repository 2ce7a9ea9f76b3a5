import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { messageOf, RunError } from '../../errors.js';
import { type Failure, toError } from '../../runtime/worker-protocol.js';
import type { SamplingJob } from './take-samples.js';

/**
 * `takeSamples`, with the agents dealt out to threads; their samples must lie in shared memory. Each agent still meets
 * all trials in order, so the number of threads changes nothing.
 */
export async function sampleOnThreads(
  job: SamplingJob,
  threadCount: number,
  goesOn: (trialsDone: number) => boolean,
): Promise<void> {
  const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const doneBy = new Array<number>(threadCount).fill(0);
  let failure: Error | undefined;
  const fail = (error: Error): void => {
    failure ??= error;
    Atomics.store(stop, 0, 1);
  };
  const serve = async (thread: number): Promise<void> => {
    const agents = job.agents.filter((_, agent) => agent % threadCount === thread);
    const workerData = { job: { ...job, agents }, stop };
    const worker = new Worker(new URL('worker.js', import.meta.url), { workerData, execArgv: [] });
    worker.on('message', (message: number | Failure) => {
      if (typeof message !== 'number') return fail(toError(message));
      doneBy[thread] = message;
      if (!goesOn(Math.min(...doneBy))) Atomics.store(stop, 0, 1);
    });
    const cause = await once(worker, 'exit').then(([code]) => `it exited with code ${code}`, messageOf);
    if (doneBy[thread] < job.trials && stop[0] === 0)
      fail(new RunError(`worker ${thread + 1} of ${threadCount} died: ${cause}`));
  };
  await Promise.all(doneBy.map((_, thread) => serve(thread)));
  if (failure) throw failure;
}
