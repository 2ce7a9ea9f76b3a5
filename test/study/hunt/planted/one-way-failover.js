const [MAIN, SPARE] = [1, 2];

/** The source turns to the spare relay when the main one fails. Planted: it takes for granted that the spare never does. */
export default {
  name: 'one-way-failover',
  create(node) {
    const { isMended } = node.options;
    const isRelay = node.address === MAIN || node.address === SPARE;
    let relay = MAIN;
    return {
      onMessage: ({ bytes }) => node.send(relay, bytes),
      onSent({ to, status }) {
        if (isRelay || status === 'succeeded' || to !== relay) return;
        node.assert(isMended || relay === MAIN, 'the spare relay answers');
        relay = MAIN + SPARE - relay;
      },
      onFrame: ({ bytes }) => (isRelay ? node.send(node.sink, bytes) : node.deliver(bytes)),
    };
  },
};
