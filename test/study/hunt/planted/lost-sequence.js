/** The sink takes only numbers that rise. Planted: the source counts in memory, and starts again after a restart. */
export default {
  name: 'lost-sequence',
  create(node) {
    const counter = new DataView((node.options.isMended ? node.flash : new Uint8Array(2)).buffer);
    let newest = 0;
    return {
      onMessage({ bytes }) {
        const sequence = counter.getUint16(0) + 1;
        counter.setUint16(0, sequence);
        node.send(node.address - 1, Uint8Array.of(sequence >> 8, sequence, ...bytes));
      },
      onFrame({ bytes }) {
        const sequence = 256 * bytes[0] + bytes[1];
        if (node.address !== node.sink) node.send(node.address - 1, bytes);
        else if (sequence > newest) {
          newest = sequence;
          node.deliver(bytes.subarray(2));
        }
      },
    };
  },
};
