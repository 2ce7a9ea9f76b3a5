import type { Readable, Writable } from 'node:stream';
import { grouped } from '../../files/output/counts.js';

/** 115,200 baud, with a start and a stop bit. */
const BYTES_A_SECOND = 11_520;
/** After a silence, so many bytes come at once. */
const BURST_BYTES = 4096;
/** In each direction. */
const MAX_WAITING_BYTES = 2 ** 20;

/** The outer end of one node's serial line. It never waits for its client, so no client can hold up the run. */
export class LiveLine {
  #input: Buffer[] = [];
  #inputBytes = 0;
  #creditBytes = BURST_BYTES;
  #creditedSeconds = 0;
  #output: Writable | undefined;
  /** What the node has written while there was no client. */
  #unread: Uint8Array[] = [];
  #unreadBytes = 0;
  #stopReading = (): void => {};
  readonly #said = new Set<string>();

  constructor(
    readonly id: string,
    private readonly onWarning: (warning: string) => void,
  ) {}

  /** `onFlood` is called when the client has been cut off. */
  attach(input: Readable | undefined, output: Writable | undefined, onFlood?: () => void): void {
    this.detach();
    this.#output = output;
    if (this.#unreadBytes > 0) output?.write(Buffer.concat(this.#unread));
    [this.#unread, this.#unreadBytes] = [[], 0];
    const onData = (chunk: Buffer | string): void => {
      const bytes = Buffer.from(chunk);
      this.#input.push(bytes);
      this.#inputBytes += bytes.length;
      if (this.#inputBytes <= MAX_WAITING_BYTES) return;
      this.warn(`its client floods it, and is cut off. The ${grouped(this.#inputBytes)} bytes that waited are dropped`);
      [this.#input, this.#inputBytes] = [[], 0];
      this.#stopReading();
      onFlood?.();
    };
    input?.on('data', onData).resume();
    this.#stopReading = () => void input?.off('data', onData).pause();
  }

  detach(): void {
    this.#stopReading();
    this.#output = undefined;
  }

  /** What the line can have carried by this emulated time. */
  takeInput(seconds: number): Buffer {
    this.#creditBytes = Math.min(BURST_BYTES, this.#creditBytes + BYTES_A_SECOND * (seconds - this.#creditedSeconds));
    this.#creditedSeconds = seconds;
    const count = Math.min(this.#inputBytes, Math.floor(this.#creditBytes));
    if (count === 0) return Buffer.alloc(0);
    const all = this.#input.length === 1 ? this.#input[0] : Buffer.concat(this.#input);
    this.#input = [all.subarray(count)];
    this.#inputBytes -= count;
    this.#creditBytes -= count;
    if (this.#inputBytes > BYTES_A_SECOND)
      this.#warnOnce(`its client sends faster than its ${grouped(BYTES_A_SECOND)} bytes a second, so input waits`);
    return all.subarray(0, count);
  }

  write(bytes: Uint8Array): void {
    const output = this.#output?.writable ? this.#output : undefined;
    if ((output?.writableLength ?? this.#unreadBytes) > MAX_WAITING_BYTES)
      this.#warnOnce(`${grouped(MAX_WAITING_BYTES)} bytes wait for a client to read them, so output is being lost`);
    else if (output) output.write(bytes);
    else {
      this.#unread.push(bytes);
      this.#unreadBytes += bytes.length;
    }
  }

  end(): void {
    this.detach();
    if (this.#inputBytes > 0) this.warn(`${grouped(this.#inputBytes)} bytes of input did not reach the node`);
  }

  warn(text: string): void {
    this.onWarning(`the serial line of node ${this.id}: ${text}`);
  }

  #warnOnce(text: string): void {
    if (!this.#said.has(text)) this.warn(text);
    this.#said.add(text);
  }
}
