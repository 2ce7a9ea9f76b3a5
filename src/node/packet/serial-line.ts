import type { SerialChunk } from '../../contracts/serial.js';

const NEVER = Number.POSITIVE_INFINITY;

/** The wires of a node's serial port: the input that is yet to come, and the output that is yet to be fetched. */
export class SerialLine {
  dueSlot: number;
  #next = 0;
  #live: SerialChunk[] = [];
  #output: Uint8Array[] = [];

  /** `script` is in the order of time. `isJoined`: something outside the run takes the output. */
  constructor(
    private readonly script: readonly SerialChunk[],
    readonly isJoined: boolean,
  ) {
    this.dueSlot = this.#scriptedSlot;
  }

  get #scriptedSlot(): number {
    return this.script[this.#next]?.slot ?? NEVER;
  }

  /** Live input follows the scripted input of its slot, as it will when it is added to the script. */
  add(chunk: SerialChunk): void {
    this.#live.push(chunk);
    this.dueSlot = Math.min(this.dueSlot, chunk.slot);
  }

  take(): Uint8Array {
    const { bytes } =
      this.#scriptedSlot === this.dueSlot ? this.script[this.#next++] : (this.#live.shift() as SerialChunk);
    this.dueSlot = Math.min(this.#scriptedSlot, this.#live[0]?.slot ?? NEVER);
    return new Uint8Array(bytes);
  }

  /** Passes over what came before this slot, while the node was off. */
  skipTo(slot: number): void {
    while (this.dueSlot < slot) this.take();
  }

  write(bytes: Uint8Array): void {
    if (this.isJoined) this.#output.push(new Uint8Array(bytes));
  }

  takeOutput(): Uint8Array {
    return Buffer.concat(this.#output.splice(0));
  }
}
