import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { Block } from './design.js';
import { type Batches, probeBlock } from './probe-block.js';

/** Computes the blocks on so many threads, or with 0 on this one. An abort drops those under way. */
export async function runBlocks(
  blocks: Block[],
  workers: number,
  signal: AbortSignal | undefined,
  onDone: (block: Block, batches: Batches) => void,
): Promise<void> {
  const waiting = blocks.values();
  if (workers === 0) {
    for (const block of waiting) {
      await nextTurn();
      if (signal?.aborted) return;
      onDone(block, await probeBlock(block));
    }
    return;
  }
  const threads = Array.from(
    { length: Math.min(workers, blocks.length) },
    () => new Worker(new URL('probe-worker.js', import.meta.url), { execArgv: [] }),
  );
  const serve = async (thread: Worker): Promise<void> => {
    // A signal of its own, since one warns past ten listeners.
    const stop = AbortSignal.any(signal ? [signal] : []);
    for (const block of waiting) {
      thread.postMessage(block);
      const [batches] = await once(thread, 'message', { signal: stop });
      onDone(block, batches);
    }
  };
  try {
    await Promise.all(threads.map(serve));
  } catch (error) {
    if (!signal?.aborted) throw error;
  } finally {
    await Promise.all(threads.map((thread) => thread.terminate()));
  }
}
