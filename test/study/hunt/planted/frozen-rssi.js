import { EVERYONE } from 'wanet/agent';

const RELAYS = [1, 2];

/** A walker sends through the relay that reads strongest. Planted: it trusts the reading though no frame gets through. */
export default {
  name: 'frozen-rssi',
  create(node) {
    const { isMended } = node.options;
    const strengthOf = (relay) => node.neighbour(relay)?.rssiDbm ?? -200;
    const isRelay = RELAYS.includes(node.address);
    let triesLeft = 0;
    return {
      onStart: () => isRelay && node.setTimer(0, 2e5 * node.random()),
      onTimer() {
        node.send(EVERYONE, Uint8Array.of(0));
        node.setTimer(0, 4e5 * (1 + node.random()));
      },
      onMessage({ bytes }) {
        triesLeft = 1;
        node.send(strengthOf(1) > strengthOf(2) ? 1 : 2, bytes);
      },
      onSent({ to, status, bytes }) {
        if (isMended && status !== 'succeeded' && triesLeft-- > 0) node.send(3 - to, bytes);
      },
      onFrame({ to, bytes }) {
        if (to === EVERYONE) return;
        if (isRelay) node.send(node.sink, bytes);
        else node.deliver(bytes);
      },
    };
  },
};
