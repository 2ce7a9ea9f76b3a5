/** The entry of a pool's process: it answers each piece of work with its outcome. */

import '../../math/portable-pow.js';
import { Worker } from 'node:worker_threads';
import type { Plan } from '../../scenario/plan/plan.js';
import { nameOfBuild, THIS_BUILD } from './build.js';
import { type Job, perform } from './job.js';

const [parentId, parentBuild] = process.argv.slice(2);
const isSameBuild = parentBuild === nameOfBuild(THIS_BUILD);
const REBUILT = { error: `wanet was rebuilt or updated after it started as ${parentBuild}. Start it again` };

// A terminal or a batch system signals the whole group, and the parent decides what becomes of the runs.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});

new Worker(new URL('watchdog.js', import.meta.url), { workerData: Number(parentId) }).unref();

process.on('message', async (work: Job | Plan) =>
  process.send?.(isSameBuild ? await perform(work) : REBUILT, () => {}),
);
process.on('disconnect', () => process.exit());
