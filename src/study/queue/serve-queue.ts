/** The worker's end of the queue. */

import { once } from 'node:events';
import { hostname } from 'node:os';
import type { Job as QueueJob } from 'bullmq';
import { messageOf } from '../../errors.js';
import type { Plan } from '../../scenario/plan/plan.js';
import { nameOfBuild, THIS_BUILD } from '../pool/build.js';
import { checkWorkers, openLocalPool } from '../pool/local-pool.js';
import type { RunOutcome } from '../pool/outcome.js';
import { connect, QUEUE_NAME, unlessAborted } from './connection.js';
import { codeIn, type Permissions, unpack } from './parcel.js';

/**
 * A worker renews its lock on a job while it runs. Once the lock lapses, any living worker puts the job back at its
 * next check. BullMQ's defaults take up to a minute for that, and fail a job that loses its second worker.
 */
const STALLING = { lockDuration: 15_000, stalledInterval: 5000, maxStalledCount: 3 };
const HAND_BACK_MILLISECONDS = 3000;

export interface ServeOptions extends Permissions {
  /** How many runs go on at once, each in a process; 0 counts as 1. Left out: one for each core. */
  workers?: number;
  /** Stops the worker. Its runs under way go back to the queue. */
  signal?: AbortSignal;
  /** `address` is the URL without its password. */
  onReady?(worker: { address: string; parallelRuns: number; build: string }): void;
  onJob?(job: { id: string; state: 'started' | 'finished' | 'failed'; error?: string }): void;
  /** Before each job, gets the name that the sweep has for each of its agents, stacks and faults that is not built in. */
  onCode?(name: string): void;
  onWarning?(warning: string): void;
}

/** Does the runs of any sweep on this queue, until `signal` aborts. */
export async function serveQueue(url: string, options: ServeOptions = {}): Promise<void> {
  const { signal = new AbortController().signal, onJob, onWarning } = options;
  checkWorkers(options.workers);
  const { bullmq, redis, address } = await connect(url, onWarning);
  // Never in this thread: an agent that blocks it would keep the lock from being renewed.
  const pool = openLocalPool(options.workers === 0 ? 1 : options.workers);

  async function serve(job: QueueJob, token?: string): Promise<RunOutcome> {
    const plan = admit(job.data, options);
    for (const name of codeIn(plan)) options.onCode?.(name);
    onJob?.({ id: String(job.id), state: 'started' });
    const outcome = await pool.run(plan, AbortSignal.any([signal]));
    if (!outcome) {
      await job.moveToWait(token);
      throw new bullmq.WaitingError();
    }
    if ('measures' in outcome) return outcome;
    // A failed job keeps only its message and its progress.
    await job.updateProgress(outcome);
    throw new Error(outcome.error);
  }

  const worker = new bullmq.Worker(QUEUE_NAME, serve, { connection: redis, concurrency: pool.capacity, ...STALLING })
    .on('completed', (job) => onJob?.({ id: String(job.id), state: 'finished' }))
    .on('failed', (job, error) => onJob?.({ id: String(job?.id), state: 'failed', error: error.message }))
    .on('error', (error) => {
      // The connection reports its own troubles, once.
      if (redis.status === 'ready' && !('syscall' in error) && !signal.aborted) onWarning?.(error.message);
    });
  try {
    await unlessAborted(worker.waitUntilReady(), signal);
    options.onReady?.({ address, parallelRuns: pool.capacity, build: nameOfBuild(THIS_BUILD) });
    if (!signal.aborted) await once(signal, 'abort');
  } finally {
    await unlessAborted(worker.close(redis.status !== 'ready'), AbortSignal.timeout(HAND_BACK_MILLISECONDS));
    await pool.close();
    redis.disconnect();
  }
}

function admit(data: unknown, permissions: Permissions): Plan {
  try {
    return unpack(data, permissions);
  } catch (error) {
    throw new Error(`refused by the worker on ${hostname()}: ${messageOf(error)}`);
  }
}
