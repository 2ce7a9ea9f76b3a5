/** When the duty cycle lets a node send. Its slots are those in which the radio begins to turn around. */

import type { PacketRadio } from '../../radios/radio.js';
import type { Tuning } from '../../radios/tuning.js';
import { AirtimeWindow } from './airtime-window.js';
import type { PacketNode } from './state.js';

/** Keeps a product that is whole from being rounded down. */
const ROUNDING_SLOTS = 1e-6;

export function airtimeWindowOf({ phy, mac }: PacketRadio): AirtimeWindow | undefined {
  const seconds = 'dutyWindowSeconds' in mac ? mac.dutyWindowSeconds : undefined;
  if (seconds === undefined || mac.dutyCycle === 1) return undefined;
  const windowSlots = seconds / phy.slotSeconds;
  return new AirtimeWindow(Math.round(windowSlots), Math.floor(mac.dutyCycle * windowSlots + ROUNDING_SLOTS));
}

export function spendAirtime(node: PacketNode, slot: number, airtimeSlots: number): void {
  if (node.airtimeWindow) node.airtimeWindow.add(slot, airtimeSlots);
  else node.restsUntilSlot = slot + Math.ceil(airtimeSlots / node.platform.settings.radio.mac.dutyCycle);
}

/** The first slot for a frame of this length, which may have passed. Infinity if it is longer than a window's budget. */
export function dutyFreeSlot(node: PacketNode, tuning: Tuning, frameBytes: number): number {
  const { phy, mac } = node.platform.settings.radio;
  if (mac.dutyCycle === 1) return 0;
  return node.airtimeWindow?.firstStartOf(phy.airtimeSlots(tuning, frameBytes)) ?? node.restsUntilSlot;
}

/** The same, for a frame that a stack asks for. One that could never go is an error. */
export function checkedDutyFreeSlot(node: PacketNode, tuning: Tuning, frameBytes: number): number {
  const slot = dutyFreeSlot(node, tuning, frameBytes);
  if (Number.isFinite(slot)) return slot;
  const { phy } = node.platform.settings.radio;
  const [frameMs, budgetMs] = [phy.airtimeSlots(tuning, frameBytes), node.airtimeWindow?.budgetSlots ?? 0].map(
    (slots) => Number((1000 * slots * phy.slotSeconds).toPrecision(4)),
  );
  throw new Error(
    `a frame of ${frameBytes} bytes lasts ${frameMs} ms, and the duty cycle allows ${budgetMs} ms in a window: raise radio.dutyWindowSeconds`,
  );
}

/** When a radio that sleeps must wake for the first frame of its queue. */
export function dutyWakeSlot(node: PacketNode): number {
  const [{ tuning, bytes }] = node.queue;
  return dutyFreeSlot(node, tuning, bytes.length) - node.platform.settings.wakeSlots;
}
