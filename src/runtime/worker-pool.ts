import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import { messageOf } from '../errors.js';
import { SIGNAL, stopPeers } from './exchange.js';
import { describeOutOfMemory } from './out-of-memory.js';
import type { ShardSetup } from './shard.js';
import type { ShardPool } from './shard-pool.js';
import { decode, encode, type Reply, type Request, toError, type WorkerSetup } from './worker-protocol.js';

/** How long a worker gets to stop its agents' programs before it is terminated. */
const CLOSE_MILLISECONDS = 2000;

/** One worker thread. It keeps the process alive only while it has a request. */
class ShardWorker {
  private readonly thread: Worker;
  private answer: ((reply: Reply) => void) | undefined;
  private death: Reply | undefined;

  constructor(setup: WorkerSetup) {
    const options = { workerData: setup, transferList: setup.peers, execArgv: inheritedFlags() };
    const died = `worker ${setup.index + 1} of ${setup.count} died`;
    const die = (message: string): void => {
      this.death ??= { failure: { name: 'RunError', message } };
      stopPeers(setup.signals);
      this.answer?.(this.death);
    };
    this.thread = new Worker(new URL('worker.js', import.meta.url), options)
      .on('message', (bytes: Uint8Array) => this.answer?.(decode<Reply>(bytes)))
      .on('error', (error: NodeJS.ErrnoException) =>
        die(
          error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? describeOutOfMemory(setup.plan) : `${died}: ${messageOf(error)}`,
        ),
      )
      .on('exit', (code) => die(`${died}: it exited with code ${code}`));
  }

  async request(request: Request): Promise<Reply> {
    if (this.death) return this.death;
    this.thread.ref();
    this.thread.postMessage(encode(request));
    const reply = await new Promise<Reply>((resolve) => {
      this.answer = resolve;
    });
    this.thread.unref();
    return reply;
  }

  async close(): Promise<void> {
    await Promise.race([
      this.request({ method: 'close', values: [] }),
      sleep(CLOSE_MILLISECONDS, null, { ref: false }),
    ]);
    this.thread.ref();
    await this.thread.terminate();
  }
}

/** A worker inherits the process's flags unless told otherwise, and cannot load a file under `--input-type`. */
function inheritedFlags(): string[] | undefined {
  return process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined;
}

export function poolOfWorkers(setup: Omit<ShardSetup, 'index' | 'count'>, count: number): ShardPool {
  const signals = new Int32Array(new SharedArrayBuffer(SIGNAL.length * Int32Array.BYTES_PER_ELEMENT));
  const workers = connectAll(count).map((peers, index) => new ShardWorker({ ...setup, index, count, peers, signals }));
  return {
    async ask(method, ...values) {
      const replies = await Promise.all(workers.map((worker) => worker.request({ method, values })));
      // The first shard's failure is the one that a single thread would have met first.
      const failures = replies.flatMap(({ failure }) => failure ?? []);
      if (failures.length > 0) throw toError(failures.find(({ name }) => name !== 'PeerStopped') ?? failures[0]);
      return replies.map(({ value }) => value as never);
    },
    async close() {
      await Promise.all(workers.map((worker) => worker.close()));
    },
  };
}

function connectAll(count: number): MessagePort[][] {
  const ports = Array.from({ length: count }, (): MessagePort[] => []);
  for (let first = 0; first < count; first++) {
    for (let second = first + 1; second < count; second++) {
      const { port1, port2 } = new MessageChannel();
      ports[first].push(port1);
      ports[second].push(port2);
    }
  }
  return ports;
}
