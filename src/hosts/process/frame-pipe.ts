import type { Pipes } from './pipes.js';

const HEADER_BYTES = 8;

/** The frames that a program may send, with the least and most bytes in each. */
type FrameSizes = Record<string, readonly number[]>;

interface PipeFrame {
  type: string;
  payload: Buffer;
}

export class TimeoutError extends Error {}
export class EndedError extends Error {}

/** One running program, and the frames of both protocols: four letters, the payload's length, and the payload. */
export class FramePipe {
  readonly #id: number;
  #unread = Buffer.alloc(0);

  constructor(
    private readonly pipes: Pipes,
    command: string[],
    readonly timeoutSeconds: number,
  ) {
    this.#id = pipes.start(command);
  }

  /** For an answer that is asked for now. */
  deadlineMs(): number {
    return performance.now() + 1000 * this.timeoutSeconds;
  }

  send(type: string, ...parts: ArrayBufferView[]): void {
    const frame = Buffer.alloc(parts.reduce((length, part) => length + part.byteLength, HEADER_BYTES));
    frame.write(type, 'latin1');
    let at = frame.writeUInt32LE(frame.length - HEADER_BYTES, 4);
    for (const { buffer, byteOffset, byteLength } of parts) {
      frame.set(new Uint8Array(buffer, byteOffset, byteLength), at);
      at += byteLength;
    }
    this.pipes.write(this.#id, frame);
  }

  receive(expected: FrameSizes, deadlineMs: number): PipeFrame {
    for (;;) {
      const unread = this.#unread;
      const type = unread.toString('latin1', 0, 4);
      if (!Object.keys(expected).some((known) => known.startsWith(type))) throw this.#babble();
      if (unread.length >= HEADER_BYTES) {
        const length = unread.readUInt32LE(4);
        const [least, most] = expected[type];
        if (length < least || length > most) throw new Error(`the process sent a ${type} frame of ${length} bytes`);
        if (unread.length >= HEADER_BYTES + length) {
          this.#unread = unread.subarray(HEADER_BYTES + length);
          return { type, payload: unread.subarray(HEADER_BYTES, HEADER_BYTES + length) };
        }
      }
      const event = this.pipes.next(this.#id, deadlineMs);
      if (!event) throw this.timeout();
      if ('ended' in event) throw new EndedError(event.ended);
      this.#unread = Buffer.concat([unread, event.bytes]);
    }
  }

  signal(signal: NodeJS.Signals): void {
    this.pipes.signal(this.#id, signal);
  }

  stop(politely: boolean): void {
    this.pipes.stop(this.#id, politely);
  }

  timeout(): Error {
    return new TimeoutError(
      `the process gave no answer within ${this.timeoutSeconds} s. If it is slow, or under a debugger, raise routing.agentTimeoutSeconds`,
    );
  }

  #babble(): Error {
    const text = JSON.stringify(this.#unread.toString('latin1', 0, 60));
    return new Error(`the process wrote ${text} where a frame should start. Its own output belongs on standard error`);
  }
}
