/** The source sends again until it gets an acknowledgement. Planted: the sink takes each copy for a new message. */
export default {
  name: 'double-delivery',
  create(node) {
    const { isMended } = node.options;
    const waiting = [];
    return {
      onMessage: ({ bytes }) => waiting.push(bytes) === 1 && node.send(node.sink, bytes),
      onSent({ status }) {
        if (status === 'succeeded') waiting.shift();
        if (waiting.length > 0) node.send(node.sink, waiting[0]);
      },
      onFrame({ bytes }) {
        if (isMended && bytes.every((byte, at) => byte === node.flash[at])) return;
        node.flash.set(bytes);
        node.deliver(bytes);
      },
    };
  },
};
