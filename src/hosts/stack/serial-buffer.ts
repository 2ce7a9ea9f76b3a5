const BUFFER_BYTES = 65_536;
export const NO_BYTE = -1;

/** What a chip's serial port has received and its firmware has yet to read. */
export class SerialBuffer {
  #bytes: Uint8Array = new Uint8Array(0);
  #next = 0;
  #isOverrun = false;

  constructor(private readonly log: (line: string) => void) {}

  get length(): number {
    return this.#bytes.length - this.#next;
  }

  add(bytes: Uint8Array): void {
    const room = BUFFER_BYTES - this.length;
    if (bytes.length > room && !this.#isOverrun)
      this.log(`serial input is being lost: ${BUFFER_BYTES} bytes wait for the firmware to read them`);
    this.#isOverrun = bytes.length > room;
    this.#bytes = Buffer.concat([this.#bytes.subarray(this.#next), bytes.subarray(0, room)]);
    this.#next = 0;
  }

  peek(): number {
    return this.length > 0 ? this.#bytes[this.#next] : NO_BYTE;
  }

  read(): number {
    return this.length > 0 ? this.#bytes[this.#next++] : NO_BYTE;
  }
}
