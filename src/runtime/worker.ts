/** A worker thread's entry: it holds one shard, and answers the main thread's requests. */

import { parentPort, workerData } from 'node:worker_threads';
import { createShard } from './engines.js';
import { amongWorkers, stopPeers } from './exchange.js';
import { callShard } from './shard-pool.js';
import { decode, encode, type Request, toFailure, type WorkerSetup } from './worker-protocol.js';

const setup: WorkerSetup = workerData;
const shard = createShard(setup, amongWorkers(setup.peers, setup.signals));

parentPort?.on('message', async (bytes: Uint8Array) => {
  const { method, values } = decode<Request>(bytes);
  try {
    parentPort?.postMessage(encode({ value: await callShard(shard, method, values) }));
  } catch (error) {
    if (method === 'advance') stopPeers(setup.signals);
    parentPort?.postMessage(encode({ failure: toFailure(error) }));
  }
});
