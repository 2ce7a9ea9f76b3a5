/** The rates that unicasts went at, and the goodput, on a radio that has a choice of rates. */

import { ratioOrNull } from '../../math/statistics.js';
import { sumOf } from '../../math/sums.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';
import type { AirFrame } from '../../truth/broker/packet/frame.js';

/** Attempts at unicasts: those put on the air, and those that reached their addressee. */
export interface RateUse {
  rateMbps: number;
  sent: number;
  received: number;
}

export interface RateFigures {
  /** From the slowest. A rate that was never used is left out. */
  rates: RateUse[];
  /** Over the unicast attempts. */
  meanRateMbps: number | null;
  /** The messages' bits that reached their destinations, over the measured time. */
  goodputMbps: number | null;
  /** The same for the payloads of all acknowledged frames, so that every hop counts. */
  linkGoodputMbps: number | null;
}

export interface RateCensus {
  uses: RateUse[];
  acknowledgedBytes: number;
}

/** One shard's counts, over the measured slots. */
export class RateTally implements RateCensus {
  readonly uses: RateUse[] = [];
  acknowledgedBytes = 0;

  count({ tuning: { rateMbps }, to, isAck }: AirFrame, what: 'sent' | 'received'): void {
    if (rateMbps !== undefined && to >= 0 && !isAck) useOf(this.uses, rateMbps)[what]++;
  }

  census(): RateCensus {
    return { uses: this.uses.map((use) => ({ ...use })), acknowledgedBytes: this.acknowledgedBytes };
  }
}

export function rateFiguresOf(
  { packet, scenario }: PacketPlan,
  censuses: { rates: RateCensus }[],
  measured: { slots: number; deliveries: number },
): Partial<RateFigures> {
  if (!packet.rateControl) return {};
  const rates: RateUse[] = [];
  for (const { rateMbps, sent, received } of censuses.flatMap((census) => census.rates.uses)) {
    const total = useOf(rates, rateMbps);
    total.sent += sent;
    total.received += received;
  }
  const mbpsOf = (bytes: number): number | null => ratioOrNull(8e-6 * bytes, measured.slots * scenario.slotSeconds);
  const attempts = sumOf(rates, ({ sent }) => sent);
  const summedMbps = sumOf(rates, ({ sent, rateMbps }) => sent * rateMbps);
  return {
    rates: rates.sort((a, b) => a.rateMbps - b.rateMbps),
    meanRateMbps: ratioOrNull(summedMbps, attempts),
    goodputMbps: mbpsOf(measured.deliveries * packet.payloadBytes),
    linkGoodputMbps: mbpsOf(sumOf(censuses, (census) => census.rates.acknowledgedBytes)),
  };
}

function useOf(uses: RateUse[], rateMbps: number): RateUse {
  for (const use of uses) if (use.rateMbps === rateMbps) return use;
  return uses[uses.push({ rateMbps, sent: 0, received: 0 }) - 1];
}
