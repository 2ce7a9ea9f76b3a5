import { dutyWakeSlot } from '../duty-cycle.js';
import { heldBy } from '../held-by.js';
import { stackNodeFor } from '../stack-node.js';
import type { PacketNode, Wake } from '../state.js';
import { switchRadio } from '../switch-radio.js';
import { steer } from '../tuner.js';

export const maySleep = ({ context: node }: Wake): boolean => !node.mode.isOn;
/** Its stack wants it off, and its next frame must wait for the duty cycle. */
export const mayRest = ({ context: node }: Wake): boolean =>
  !node.mode.isOn && node.queue.length > 0 && dutyWakeSlot(node) > node.slot;

export function isWanted({ context: node }: Wake): boolean {
  if (node.mode.isOn || node.rawFrame !== undefined) return true;
  return node.queue.length > 0 && node.deadlineSlot !== dutyWakeSlot(node);
}

export function firstMode(): PacketNode['mode'] {
  return { isOn: true, overhears: false, isRaw: false, readsHeaders: false, acknowledges: false };
}

export function boot(wake: Wake): void {
  const { context: node } = wake;
  node.clock.set(node.slot, node.platform.settings.clockStartUs);
  node.sequence = node.macStream.nextKey() & 0xff;
  node.mode = firstMode();
  node.addresses = {};
  node.band = node.platform.settings.radio.tuning;
  node.tuning = node.ownRadio?.tuning ?? node.band;
  node.chosen = {};
  node.readySlot = 0;
  node.isAsleep = node.isBorrowed = false;
  steer(node, node.tuning, 0);
  node.application?.skipTo(node.slot);
  node.serial.skipTo(node.slot);
  wakeUp(wake);
  node.stack.start(stackNodeFor(node));
  node.ratePicker?.start(node);
}

export function forgetEverything({ context: node }: Wake): void {
  for (const bytes of heldBy(node)) node.platform.log.lostInCrash(node.address, bytes);
  node.stack.stop();
  node.timers.clear();
  node.table.clear();
  node.queue.length = 0;
  node.owedAck = node.rawFrame = undefined;
  node.deadlineSlot = Number.POSITIVE_INFINITY;
  node.platform.requests.add({ type: 'switch', node: node.address, state: 'off', hearsAll: false });
}

export function fallAsleep({ context: node }: Wake): void {
  node.isAsleep = true;
  switchRadio(node);
}

export function rest(wake: Wake): void {
  wake.context.deadlineSlot = dutyWakeSlot(wake.context);
  fallAsleep(wake);
}

export function wakeUp({ context: node }: Wake): void {
  if (node.isAsleep) node.readySlot = Math.max(node.readySlot, node.slot + node.platform.settings.wakeSlots);
  node.isAsleep = false;
  switchRadio(node);
}

export function driftClock({ context: node, event }: Wake): void {
  if (event.type === 'CLOCK_DRIFTS') node.clock.drift(node.slot, event.rate);
}
