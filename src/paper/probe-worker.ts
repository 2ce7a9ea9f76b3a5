/** The entry of a thread that answers each block with its batches. */

import { parentPort } from 'node:worker_threads';
import type { Block } from './design.js';
import { probeBlock } from './probe-block.js';

parentPort?.on('message', async (block: Block) => parentPort?.postMessage(await probeBlock(block)));
