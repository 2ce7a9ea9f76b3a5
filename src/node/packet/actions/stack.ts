import type { PacketApplication, Wake } from '../state.js';

export function fireTimer({ context: node }: Wake): void {
  node.stack.call('onTimer', node.timers.take());
}

export function generateMessage({ context: node }: Wake): void {
  const message = (node.application as PacketApplication).create(node.slot);
  node.platform.log.generated(node.address, message.bytes, message.destination);
  node.stack.call('onMessage', message);
}
