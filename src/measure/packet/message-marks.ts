import { messageKey } from '../../contracts/batches/message.js';
import { LEAST_MARK_BYTES } from '../../contracts/stack/stack.js';
import type { Mark } from '../../truth/broker/packet/frame.js';
import type { MessageBytes, MessageId } from '../../truth/traffic/message-bytes.js';

/** For each node. One more makes it forget the one that it has known for longest. */
const MAX_MARKS = 4096;

const headAt = (bytes: Uint8Array, at: number): number =>
  bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);

/** The marks that one node has made or received. */
class KnownMarks {
  readonly #oldestFirst = new Set<Mark>();
  readonly #byHead = new Map<number, Mark[]>();

  /** It replaces a mark on the same bytes. */
  add(mark: Mark): void {
    const head = headAt(mark.piece, 0);
    const same = this.#byHead.get(head)?.find(({ piece }) => Buffer.compare(piece, mark.piece) === 0);
    const [oldest] = this.#oldestFirst;
    if (same || this.#oldestFirst.size === MAX_MARKS) this.#forget(same ?? oldest);
    this.#oldestFirst.add(mark);
    this.#byHead.set(head, [...(this.#byHead.get(head) ?? []), mark]);
  }

  foundIn(bytes: Uint8Array): Mark[] {
    const found = new Set<Mark>();
    for (let at = 0; at + LEAST_MARK_BYTES <= bytes.length; at++) {
      for (const mark of this.#byHead.get(headAt(bytes, at)) ?? [])
        if (mark.piece.every((byte, offset) => byte === bytes[at + offset])) found.add(mark);
    }
    return [...found];
  }

  #forget(mark: Mark): void {
    const head = headAt(mark.piece, 0);
    const others = (this.#byHead.get(head) as Mark[]).filter((other) => other !== mark);
    this.#oldestFirst.delete(mark);
    if (others.length > 0) this.#byHead.set(head, others);
    else this.#byHead.delete(head);
  }
}

/**
 * Finds messages in bytes: by their tags, and by the pieces that stacks have marked. A mark goes from node to node beside
 * the frames that hold its piece, so relays need not know of it, and what is found does not depend on the shards.
 */
export class MessageMarks {
  readonly #byNode = new Map<number, KnownMarks>();

  constructor(readonly messages: MessageBytes) {}

  learn(node: number, marks: readonly Mark[]): void {
    const known = this.#byNode.get(node) ?? new KnownMarks();
    for (const mark of marks) known.add(mark);
    this.#byNode.set(node, known);
  }

  /** Of those that this node knows; undefined if there is none. */
  marksIn(node: number, bytes: Uint8Array): Mark[] | undefined {
    const marks = this.#byNode.get(node)?.foundIn(bytes);
    return marks?.length ? marks : undefined;
  }

  idsAt(node: number, bytes: Uint8Array): MessageId[] {
    return this.idsIn({ bytes, marks: this.marksIn(node, bytes) });
  }

  idsIn({ bytes, marks }: { bytes: Uint8Array; marks?: Mark[] }): MessageId[] {
    const tagged = this.messages.idsIn(bytes);
    if (!marks) return tagged;
    const all = [...tagged, ...marks.flatMap(({ ids }) => ids)];
    return [...new Map(all.map((id) => [messageKey(id), id])).values()];
  }
}
