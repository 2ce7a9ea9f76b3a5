import type { PacketNode } from './state.js';

/** Tells the log and the result that a frame was not sent, because the radio could not start it in time. */
export function noteLate(node: PacketNode, atUs: number, soonestSlot: number): void {
  const { address, clock, stack, slot } = node;
  const { log, settings } = node.platform;
  const why =
    atUs < clock.nowUs(slot)
      ? 'that time has passed'
      : `the radio can start at ${clock.nowUs(soonestSlot)} µs at the soonest`;
  const line = `the frame for ${atUs} µs is not sent: it is ${clock.nowUs(slot)} µs, and ${why}`;
  log.logged(address, stack.noteLine(line, slot * settings.radio.phy.slotSeconds));
  log.missedTime(address);
}
