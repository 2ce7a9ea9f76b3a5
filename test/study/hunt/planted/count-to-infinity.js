import { EVERYONE } from 'wanet/agent';

const NO_ROUTE = 16;
const HOP_LIMIT = 8;

/** Distance vectors. Planted: a node that has lost its route takes one from a neighbour whose own leads through it. */
export default {
  name: 'count-to-infinity',
  create(node) {
    const { isMended } = node.options;
    const isSink = node.address === node.sink;
    let [parent, hops] = [node.address, isSink ? 0 : NO_ROUTE];
    const forward = (hopsLeft, bytes) => {
      if (hops === NO_ROUTE || hopsLeft === 0) node.drop(bytes, 'noRoute');
      else node.send(parent, Uint8Array.of(hopsLeft - 1, ...bytes));
    };
    return {
      onStart: () => node.setTimer(0, 3e5 * node.random()),
      onTimer() {
        node.send(EVERYONE, Uint8Array.of(hops, parent));
        node.setTimer(0, 2e5 * (1 + node.random()));
      },
      onMessage: ({ bytes }) => forward(HOP_LIMIT, bytes),
      onFrame({ from, to, bytes }) {
        if (to !== EVERYONE) return isSink ? node.deliver(bytes.subarray(1)) : forward(bytes[0], bytes.subarray(1));
        const offer = isMended && bytes[1] === node.address ? NO_ROUTE : Math.min(NO_ROUTE, bytes[0] + 1);
        if (!isSink && (offer < hops || from === parent)) [parent, hops] = [from, offer];
      },
    };
  },
};
