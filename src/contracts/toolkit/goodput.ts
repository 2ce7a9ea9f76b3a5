import { toDecibels } from '../../math/radio.js';
import type { RateFacts } from '../stack/rate-control.js';
import { fadedArrival } from './faded-arrival.js';

const HOPELESS_MBPS = 1e-9;

/** By rate and payload. The same for all nodes of a run, as a table in ROM would be. */
const chances = new WeakMap<RateFacts, ReturnType<typeof fadedArrival>[]>();

/**
 * The chance that a frame arrives, times the rate's clean goodput, in Mb/s. The SNR is |√known + w|², with w complex
 * Gaussian of the unknown power. Both are ratios.
 */
export function expectedGoodput(rate: RateFacts, payloadBytes: number, knownSnr: number, unknownSnr = 0): number {
  const cleanMbps = rate.cleanGoodputMbps(payloadBytes);
  if (unknownSnr === 0) return cleanMbps * rate.arrivalChance(toDecibels(knownSnr), payloadBytes);
  const bySize = chances.get(rate) ?? [];
  if (bySize.length === 0) chances.set(rate, bySize);
  bySize[payloadBytes] ??= fadedArrival({ arrivalChance: (snrDb) => rate.arrivalChance(snrDb, payloadBytes) });
  return cleanMbps * bySize[payloadBytes](knownSnr, unknownSnr);
}

/** The rate with the best expected goodput, or the slowest where none has a chance. `rates` rise. */
export function bestRate(
  rates: readonly RateFacts[],
  payloadBytes: number,
  knownSnr: number,
  unknownSnr = 0,
): { mbps: number; goodputMbps: number } {
  const best = { mbps: rates[0].mbps, goodputMbps: HOPELESS_MBPS };
  for (let index = rates.length - 1; index >= 0; index--) {
    const rate = rates[index];
    if (rate.cleanGoodputMbps(payloadBytes) < best.goodputMbps) break;
    const goodputMbps = expectedGoodput(rate, payloadBytes, knownSnr, unknownSnr);
    if (goodputMbps >= best.goodputMbps) [best.mbps, best.goodputMbps] = [rate.mbps, goodputMbps];
  }
  return best.goodputMbps > HOPELESS_MBPS ? best : { mbps: rates[0].mbps, goodputMbps: 0 };
}
