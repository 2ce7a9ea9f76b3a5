import { EVERYONE, endsAt, type Stack } from 'wanet/agent';

const HEADER_BYTES = 6;
const WINDOW_FRAMES = 16;

/** A stack to start from: every node repeats each new message once, after a random delay. */
const stack: Stack = {
  name: 'my-stack',
  create(node) {
    const seen = new Set();
    /** Frames, by the id of their message, which is their timer's too. */
    const waiting = new Map();
    const randomDelayUs = (length = 0) => node.random() * WINDOW_FRAMES * node.radio.airtimeUs(length);
    return {
      onMessage({ destination, bytes }) {
        const id = Math.floor(node.random() * 2 ** 32);
        const frame = new Uint8Array([id >>> 24, id >>> 16, id >>> 8, id, destination >> 8, destination, ...bytes]);
        seen.add(id);
        node.send(EVERYONE, frame);
      },
      onFrame({ bytes }) {
        if (bytes.length < HEADER_BYTES) return;
        const header = new DataView(bytes.buffer, bytes.byteOffset);
        const id = header.getUint32(0);
        if (seen.has(id)) return;
        seen.add(id);
        const destination = header.getUint16(4);
        const isForAll = destination === (EVERYONE & 0xffff);
        const endsHere = endsAt(node, destination);
        if (isForAll || endsHere) node.deliver(bytes.subarray(HEADER_BYTES));
        if (endsHere || !node.relays) return;
        waiting.set(id, bytes);
        node.setTimer(id, randomDelayUs(bytes.length));
      },
      onTimer(id) {
        node.send(EVERYONE, waiting.get(id));
        waiting.delete(id);
      },
      held: () => waiting.values(),
    };
  },
};

export default stack;
