/** A thread that ends a pool's process once its parent is gone, even while a run is stuck in an endless loop. */

import { workerData as parentId } from 'node:worker_threads';

const CHECK_MILLISECONDS = 1000;

setInterval(() => {
  if (process.ppid !== parentId) process.kill(process.pid, 'SIGKILL');
}, CHECK_MILLISECONDS);
