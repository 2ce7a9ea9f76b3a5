/** The entry of a thread that takes some agents' samples. It posts the trials done, or a failure. */

import { parentPort, workerData } from 'node:worker_threads';
import { toFailure } from '../../runtime/worker-protocol.js';
import { type SamplingJob, takeSamples } from './take-samples.js';

const { job, stop }: { job: SamplingJob; stop: Int32Array } = workerData;

await takeSamples(job, (trialsDone) => {
  parentPort?.postMessage(trialsDone);
  return Atomics.load(stop, 0) === 0;
}).catch((error) => parentPort?.postMessage(toFailure(error)));
