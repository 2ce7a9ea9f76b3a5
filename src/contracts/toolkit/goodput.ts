import { fromDecibels, toDecibels } from '../../math/radio.js';
import type { LinkCurves } from '../agent/agent.js';
import type { RateFacts } from '../stack/rate-control.js';
import { fadedArrival } from './faded-arrival.js';

const HOPELESS_MBPS = 1e-9;
/** The table's axes: the mean SNR, and the root of the share of it that is unknown. */
const TABLE = { leastDb: -20, mostDb: 70, stepDb: 0.125, spreads: 64 };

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

/** The goodput of `bestRate`, from a table that is filled as it is read. A metric asks for it of every neighbour. */
export function goodputTable(
  rates: readonly RateFacts[],
  payloadBytes: number,
): (knownSnr: number, unknownSnr: number) => number {
  const { leastDb, mostDb, stepDb, spreads } = TABLE;
  const cells = new Float64Array(((mostDb - leastDb) / stepDb + 2) * (spreads + 2)).fill(Number.NaN);

  function cellAt(row: number, column: number): number {
    const index = row * (spreads + 2) + column;
    if (Number.isNaN(cells[index])) {
      const [snr, share] = [fromDecibels(leastDb + row * stepDb), Math.min(1, column / spreads) ** 2];
      cells[index] = bestRate(rates, payloadBytes, (1 - share) * snr, share * snr).goodputMbps;
    }
    return cells[index];
  }

  function alongRow(row: number, spread: number): number {
    const column = Math.floor(spread);
    return cellAt(row, column) + (spread - column) * (cellAt(row, column + 1) - cellAt(row, column));
  }

  return (knownSnr, unknownSnr) => {
    const snrDb = toDecibels(knownSnr + unknownSnr);
    if (!(snrDb > leastDb)) return 0;
    const level = (Math.min(mostDb, snrDb) - leastDb) / stepDb;
    const [row, spread] = [Math.floor(level), spreads * Math.sqrt(unknownSnr / (knownSnr + unknownSnr) || 0)];
    const below = alongRow(row, spread);
    return below + (level - row) * (alongRow(row + 1, spread) - below);
  };
}

/** An agent's `goodputMbps`. With one rate, the goodput is a constant times the chance of arrival, so that serves. */
export function goodputOf(curves: LinkCurves): (knownSnr: number, unknownSnr: number) => number {
  return curves.goodputMbps ?? fadedArrival(curves);
}
