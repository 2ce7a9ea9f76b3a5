import { InputError } from '../errors.js';
import type { Runner } from './pool/job.js';
import { openLocalPool } from './pool/local-pool.js';

export interface RunnerOptions {
  /** How many runs go on at once; 0 runs them in the calling thread. Left out: one for each core. */
  workers?: number;
  /** A Redis URL. The runs are left to `serveQueue`, and `workers` says how many may be in the queue at once. */
  queue?: string;
  onWarning?(warning: string): void;
}

export async function openRunner({ queue, workers, onWarning }: RunnerOptions): Promise<Runner> {
  if (queue === undefined) return openLocalPool(workers);
  if (workers === 0) throw new InputError('with a queue, workers is how many runs may be in it at once, so not 0');
  return (await import('./queue/queue-runner.js')).openQueueRunner(queue, workers, onWarning);
}
