import type { RateFacts } from '../../../contracts/stack/rate-control.js';
import { fromDecibels } from '../../../math/radio.js';
import { arrivalChance } from '../../../radios/phys/phy.js';
import type { PacketRadio } from '../../../radios/radio.js';

/** The rates that a radio can choose among, from the slowest. A radio with one rate lists none. */
export function ratesOf(
  { phy, framing, mac, tuning, choices, rateMarginDb = 0 }: PacketRadio,
  leastSnrDb: number,
): readonly RateFacts[] {
  const listed = choices?.rateMbps;
  if (!listed || 'min' in listed) return [];
  const overheadBytes = framing.headerBytes + framing.checksumBytes;
  const usPerSlot = 1e6 * phy.slotSeconds;
  const rates = listed.map((mbps): RateFacts => {
    const radio = { phy, tuning: { ...tuning, rateMbps: mbps } };
    const pauseUs = usPerSlot * ('meanPauseSlots' in mac ? mac.meanPauseSlots(radio.tuning) : 0);
    const airtimeUs = (payloadBytes: number): number =>
      Math.round(usPerSlot * phy.airtimeSlots(radio.tuning, payloadBytes + overheadBytes));
    return Object.freeze({
      mbps,
      airtimeUs,
      arrivalChance: (snrDb: number, payloadBytes: number) =>
        snrDb < leastSnrDb ? 0 : arrivalChance(radio, fromDecibels(snrDb - rateMarginDb), payloadBytes + overheadBytes),
      cleanGoodputMbps: (payloadBytes: number) => (8 * payloadBytes) / (airtimeUs(payloadBytes) + pauseUs),
    });
  });
  return Object.freeze(rates);
}
