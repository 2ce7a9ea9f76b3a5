import type { Message } from '../../contracts/batches/message.js';

/**
 * Messages for one destination mostly carry the same position, so the buffers of a thread store it once: a third of
 * a gigabyte less at 100,000 nodes. A buffer reads back only what a message of its own brought.
 */
export class DestinationPool {
  /** x and y, by address; NaN until a message brings them. */
  homes = new Float64Array(0);

  /** False if the message differs from the first for its destination, so that its buffer must note its location. */
  keep({ destination, x, y, locatedSlot }: Message): boolean {
    if (2 * destination >= this.homes.length) {
      const homes = new Float64Array(4 * (destination + 1)).fill(Number.NaN);
      homes.set(this.homes);
      this.homes = homes;
    }
    const { homes } = this;
    if (Number.isNaN(homes[2 * destination])) [homes[2 * destination], homes[2 * destination + 1]] = [x, y];
    return locatedSlot === 0 && homes[2 * destination] === x && homes[2 * destination + 1] === y;
  }
}
