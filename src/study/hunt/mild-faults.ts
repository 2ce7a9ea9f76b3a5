import { isPacketRadio } from '../../radios/catalogue.js';
import type { Plan } from '../../scenario/plan/plan.js';
import type { Keys } from './kinds.js';
import type { Range } from './knobs.js';

/** The longest that `csi-delay` takes. */
const MAX_DELAY_SLOTS = 100_000_000;

/** What a hunt draws from unless told otherwise, stale CSI first. Times go by the run's length, and distances by the zone. */
export function mildFaults({ scenario: { radio, slots, slotSeconds }, network, site }: Plan): Keys[] {
  const isPacket = isPacketRadio(radio);
  const round = (value: number): number => Number(value.toPrecision(1));
  const time = (share: number, mostSlots = slots): number => {
    const count = Math.min(mostSlots, Math.max(1, Math.round(share * slots)));
    return round(isPacket ? Math.max(2, count) * slotSeconds : count);
  };
  const lasts = (least: number, most: number): Keys => ({
    [isPacket ? 'lastsSeconds' : 'lastsSlots']: { min: time(least), max: time(most) },
  });
  const delay: Range = { min: time(0.001, MAX_DELAY_SLOTS / 2), max: time(0.1, MAX_DELAY_SLOTS / 2) };
  const someNodes = { nodes: { pick: { min: 1, max: Math.min(3, site.ids.length) } } };
  const loss = { probability: { min: 0.1, max: 0.5 }, ...someNodes, ...lasts(0.01, 0.2) };
  const sigma = { min: round(0.01 * network.zoneRadius), max: round(0.1 * network.zoneRadius) };
  return [
    { type: 'csi-delay', [isPacket ? 'seconds' : 'slots']: delay, silent: true },
    { type: 'csi-freeze', silent: true, ...someNodes, ...lasts(0.05, 0.5) },
    { type: 'rssi-noise', sigmaDb: { min: 0.5, max: 3 } },
    { type: 'crash', nodes: { pick: 1 }, ...lasts(0.001, 0.02) },
    { type: 'beacon-loss', ...loss },
    { type: 'ack-loss', ...loss },
    ...(isPacket ? [{ type: 'clock-drift', ppm: { min: 5, max: 100 } }] : []),
    ...(site.isGraphLayout ? [] : [{ type: 'position-error', sigma }]),
  ];
}
