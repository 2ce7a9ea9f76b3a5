import { getHeapStatistics } from 'node:v8';
import { InputError } from '../errors.js';
import { grouped } from '../files/output/counts.js';

/** An ideal node's actor and state, measured with room for the collector to work. Tables and queues lie off the heap. */
const HEAP_BYTES_PER_NODE = 3600;

/** V8 ends the process without a word of advice when its heap is full. Each thread has a heap of its own. */
export function requireHeapFor(nodeCount: number, threads: number): void {
  const neededMib = Math.ceil((HEAP_BYTES_PER_NODE * nodeCount) / threads / 2 ** 20);
  const limitMib = getHeapStatistics().heap_size_limit / 2 ** 20;
  if (neededMib <= limitMib) return;
  throw new InputError(
    `${grouped(nodeCount)} nodes need a heap of ${grouped(neededMib)} MiB a thread, and Node allows ${grouped(limitMib)} MiB here. ` +
      `Use more workers, or set the environment variable NODE_OPTIONS=--max-old-space-size=${neededMib}`,
  );
}
