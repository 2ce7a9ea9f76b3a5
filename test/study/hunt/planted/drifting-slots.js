const ROUND_US = 500_000;
/** A frame takes 1,280 µs. */
const SLOT_US = 2000;
const FIRST_SLOT_US = 10_000;

/** Sensors send in slots after the sink's beacon. Planted: they time all rounds from the first beacon that they heard. */
export default {
  name: 'drifting-slots',
  create(node) {
    const { isMended } = node.options;
    const isSink = node.address === node.sink;
    const waiting = [];
    let dueUs;
    const wakeAt = (timeUs) => {
      dueUs = timeUs;
      node.setTimer(0, timeUs - node.nowUs());
    };
    return {
      onStart() {
        node.setRadio({ isRaw: true });
        if (isSink) wakeAt(ROUND_US);
      },
      onTimer() {
        wakeAt(dueUs + ROUND_US);
        if (isSink) node.sendRaw(Uint8Array.of(0));
        else if (waiting.length > 0) node.sendRaw(waiting.shift());
      },
      onMessage: ({ bytes }) => waiting.push(bytes),
      onRawFrame({ bytes }) {
        if (isSink) return node.deliver(bytes);
        if (bytes.length > 1 || (dueUs !== undefined && !isMended)) return;
        wakeAt(node.nowUs() + FIRST_SLOT_US + SLOT_US * node.address);
      },
      held: () => waiting,
    };
  },
};
