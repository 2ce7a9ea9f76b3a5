/** The entry of a pool's process: it answers each piece of work with its outcome. */

import { Worker } from 'node:worker_threads';
import type { Plan } from '../../plan/plan.js';
import { type Job, perform } from './job.js';

// A terminal or a batch system signals the whole group, and the parent decides what becomes of the runs.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});

new Worker(new URL('watchdog.js', import.meta.url), { workerData: Number(process.argv[2]) }).unref();

process.on('message', async (work: Job | Plan) => process.send?.(await perform(work), () => {}));
process.on('disconnect', () => process.exit());
