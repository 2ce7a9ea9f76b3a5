import { type Key, purposeKey, subkey } from '../../math/random.js';

const TAG_BYTES = 8;
/** With at most 2^16 streams, chance bytes pass for a tag once in 2^20 times, and then name no message that exists. */
export const MAX_SEQUENCE = 2 ** 28;

export interface MessageId {
  stream: number;
  sequence: number;
}

const wordAt = (bytes: Uint8Array, at: number): number =>
  bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);

/**
 * The bytes of messages on a packet radio. They begin with a tag: the message's id, put through three keyed Feistel
 * rounds. So it can be found anywhere in a frame, and a stack cannot make one up. The rest follows from the id.
 */
export class MessageBytes {
  private readonly keys: Key[];

  constructor(
    seed: number,
    private readonly streamCount: number,
    readonly length: number,
  ) {
    this.keys = [0, 1, 2, 3].map((round) => subkey(purposeKey(seed, 'tag'), round));
  }

  write({ stream, sequence }: MessageId): Uint8Array {
    const { keys } = this;
    const middle = sequence ^ subkey(keys[0], stream);
    const first = stream ^ subkey(keys[1], middle);
    const second = middle ^ subkey(keys[2], first);
    const bytes = new Uint8Array(this.length);
    for (let at = 0, word = 0; at < bytes.length; at++, word >>= 8) {
      if (at % 4 === 0) word = at === 0 ? first : at === 4 ? second : subkey(keys[3] ^ first, second + at);
      bytes[at] = word;
    }
    return bytes;
  }

  idAt(bytes: Uint8Array, at: number): MessageId | undefined {
    if (at + TAG_BYTES > bytes.length) return undefined;
    const { keys } = this;
    const first = wordAt(bytes, at);
    const middle = wordAt(bytes, at + 4) ^ subkey(keys[2], first);
    const stream = (first ^ subkey(keys[1], middle)) >>> 0;
    if (stream >= this.streamCount) return undefined;
    const sequence = (middle ^ subkey(keys[0], stream)) >>> 0;
    return sequence < MAX_SEQUENCE ? { stream, sequence } : undefined;
  }

  /** The messages whose tags are anywhere in these bytes. */
  idsIn(bytes: Uint8Array): MessageId[] {
    const ids: MessageId[] = [];
    if (this.streamCount === 0) return ids;
    for (let at = 0; at + TAG_BYTES <= bytes.length; at++) {
      const id = this.idAt(bytes, at);
      if (id) ids.push(id);
    }
    return ids;
  }

  isWhole(id: MessageId, bytes: Uint8Array): boolean {
    return Buffer.compare(bytes, this.write(id)) === 0;
  }
}
