import { MAX_TEXT_BYTES } from './host.js';

/** Standard output and standard error: each line goes to the log, a long one in pieces. */
export class LineBuffer {
  /** Output that no newline has ended yet. */
  #unfinished: Uint8Array | undefined;

  constructor(private readonly log: (line: string) => void) {}

  write(bytes: Uint8Array, onLine?: () => void): void {
    let rest = Buffer.concat(this.#unfinished ? [this.#unfinished, bytes] : [bytes]);
    this.#unfinished = undefined;
    for (;;) {
      const newline = rest.subarray(0, MAX_TEXT_BYTES + 1).indexOf('\n');
      if (newline < 0 && rest.length <= MAX_TEXT_BYTES) break;
      onLine?.();
      this.log(rest.toString('utf8', 0, newline < 0 ? MAX_TEXT_BYTES : newline).replace(/\r$/, ''));
      rest = rest.subarray(newline < 0 ? MAX_TEXT_BYTES : newline + 1);
    }
    if (rest.length > 0) this.#unfinished = new Uint8Array(rest);
  }

  /** Logs a line that was begun, as the code stops for good. */
  flush(): void {
    const line = this.#unfinished;
    this.#unfinished = undefined;
    try {
      if (line) this.log(Buffer.from(line).toString());
    } catch {
      // The log is being flooded.
    }
  }
}
