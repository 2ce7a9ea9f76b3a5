import type { PacketNode, Wake } from '../state.js';

export function fireTimer({ context: node }: Wake): void {
  node.stack.call('onTimer', node.timers.take());
}

export function receiveSerial({ context: node }: Wake): void {
  node.stack.call('onSerial', node.serial.take());
}

export function generateMessage({ context: node }: Wake): void {
  const message = (node.application as NonNullable<PacketNode['application']>).create(node.slot);
  node.platform.log.generated(node.address, message.bytes, message.destination);
  node.stack.call('onMessage', message);
}

export function showRegisters({ context: node }: Wake): void {
  node.stack.call('onRegisterChange');
}
