import { once } from 'node:events';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';

export type PipeOrder =
  | { type: 'start'; id: number; command: string[] }
  | { type: 'write'; id: number; bytes: Uint8Array }
  | { type: 'signal'; id: number; signal: NodeJS.Signals }
  | { type: 'stop'; id: number; politely: boolean }
  | { type: 'close' };

/** Output, or how the program ended. The id −1 is the thread itself. */
export type PipeEvent = { id: number; bytes: Uint8Array } | { id: number; ended: string };

const CLOSE_TIMEOUT_MS = 5000;

/** Blocking pipes to any number of programs. */
export class Pipes {
  readonly #waiting = new Map<number, PipeEvent[]>([[-1, []]]);
  #nextId = 0;
  #closed = false;

  private constructor(
    private readonly thread: Worker,
    private readonly port: MessagePort,
    private readonly posted: Int32Array,
  ) {}

  static async open(): Promise<Pipes> {
    const { port1, port2 } = new MessageChannel();
    const posted = new Int32Array(new SharedArrayBuffer(4));
    const thread = new Worker(new URL('./pipe-thread.js', import.meta.url), {
      workerData: { port: port2, posted },
      transferList: [port2],
      execArgv: [],
    });
    await once(thread, 'online');
    thread.unref();
    return new Pipes(thread, port1, posted);
  }

  start(command: string[]): number {
    const id = this.#nextId++;
    this.#waiting.set(id, []);
    this.#order({ type: 'start', id, command });
    return id;
  }

  write(id: number, bytes: Uint8Array): void {
    this.#order({ type: 'write', id, bytes });
  }

  /** The program's next event, or nothing once `performance.now()` has passed the deadline. */
  next(id: number, deadlineMs: number): PipeEvent | undefined {
    const queue = this.#waiting.get(id) as PipeEvent[];
    while (queue.length === 0) {
      const seen = Atomics.load(this.posted, 0);
      const event: PipeEvent | undefined = receiveMessageOnPort(this.port)?.message;
      if (event) this.#waiting.get(event.id)?.push(event);
      else if (Atomics.wait(this.posted, 0, seen, deadlineMs - performance.now()) === 'timed-out') return undefined;
    }
    return queue.shift();
  }

  signal(id: number, signal: NodeJS.Signals): void {
    this.#order({ type: 'signal', id, signal });
  }

  stop(id: number, politely: boolean): void {
    this.#waiting.delete(id);
    this.#order({ type: 'stop', id, politely });
  }

  /** Returns when every program has gone. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#order({ type: 'close' });
    this.next(-1, performance.now() + CLOSE_TIMEOUT_MS);
    this.port.close();
    void this.thread.terminate();
  }

  #order(order: PipeOrder): void {
    this.port.postMessage(order);
  }
}
