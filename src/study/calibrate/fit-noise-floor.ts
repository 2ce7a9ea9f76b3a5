/** The noise floor at which the radio's error curve comes closest to the delivery ratios, by least squares. */

import { isHeard, type SurveyedLink } from '../../files/links/survey.js';
import { minimise } from '../../math/minimise.js';
import { fromDecibels } from '../../math/radio.js';
import { sumOf } from '../../math/sums.js';
import { tabulate } from '../../math/tabulate.js';
import { arrivalChance } from '../../radios/phys/phy.js';
import type { PacketRadio } from '../../radios/radio.js';
import { type Fitted, groupsOf, jackknife, leavingOneOut } from './intervals.js';

export interface DeliveryFit {
  /** Undefined where the ratios do not fall with the level. */
  noiseFloorDbm?: Fitted;
  /** Of the rows' ratios about the curve, and about their mean. */
  errorRms: number;
  constantErrorRms: number;
  /** The rows by whole decibels. */
  bins: { rssiDbm: number; count: number; measured: number }[];
  curve: { rssiDbm: number; modelled: number }[];
}

/** The rows at about one level. */
interface Bin {
  rssiDbm: number;
  count: number;
  sum: number;
  squares: number;
}

const FINE_BIN_DB = 0.02;
const SEARCH = { marginDb: 25, stepDb: 0.25 };
/** The curve must take away this share of the variance, and have so many rows on either side of its middle. */
const LEAST_EXPLAINED = 0.2;
const LEAST_ROWS_EACH_SIDE = 3;

/** `meanOffsetVariance` is the doubt about the chips' common offset, which moves the floor with every level. */
export function fitNoiseFloor(
  links: SurveyedLink[],
  radio: PacketRadio,
  frameBytes: number,
  meanOffsetVariance: number,
): DeliveryFit {
  const chanceAt = tabulate((snrDb) => arrivalChance(radio, fromDecibels(snrDb), frameBytes), -250, 250, 0.01);
  const squaresAbout = (bins: Bin[], predict: (rssiDbm: number) => number): number =>
    sumOf(bins, ({ rssiDbm, count, sum, squares }) => {
      const chance = predict(rssiDbm);
      return squares - 2 * chance * sum + count * chance ** 2;
    });
  const cost = (bins: Bin[], floorDbm: number): number => squaresAbout(bins, (rssiDbm) => chanceAt(rssiDbm - floorDbm));
  const refined = (bins: Bin[], startDbm: number): number =>
    minimise(([floorDbm]) => cost(bins, floorDbm), [startDbm], SEARCH.stepDb)[0];
  const all = binsOf(links, FINE_BIN_DB);
  const [weakestDbm, strongestDbm] = [all[0].rssiDbm, all[all.length - 1].rssiDbm];
  const trials = steps(weakestDbm - SEARCH.marginDb, strongestDbm + SEARCH.marginDb, SEARCH.stepDb);
  const costs = trials.map((floorDbm) => cost(all, floorDbm));
  const floorDbm = refined(all, trials[costs.indexOf(Math.min(...costs))]);

  const count = sumOf(all, (bin) => bin.count);
  const meanRatio = sumOf(all, ({ sum }) => sum) / count;
  const [squares, constantSquares] = [cost(all, floorDbm), squaresAbout(all, () => meanRatio)];
  const weakCount = sumOf(all, (bin) => (chanceAt(bin.rssiDbm - floorDbm) < 0.9 ? bin.count : 0));
  const strongCount = sumOf(all, (bin) => (chanceAt(bin.rssiDbm - floorDbm) > 0.1 ? bin.count : 0));
  const isTold =
    squares < (1 - LEAST_EXPLAINED) * constantSquares && Math.min(weakCount, strongCount) >= LEAST_ROWS_EACH_SIDE;
  const groups = groupsOf(links).map((group) => binsOf(group, FINE_BIN_DB));
  const refit = (kept: Bin[][]): number => refined(kept.flat(), floorDbm);
  return {
    noiseFloorDbm: isTold ? jackknife(floorDbm, leavingOneOut(groups, refit), meanOffsetVariance) : undefined,
    errorRms: Math.sqrt(Math.max(0, squares) / count),
    constantErrorRms: Math.sqrt(Math.max(0, constantSquares) / count),
    bins: binsOf(links, 1).map(({ rssiDbm, count, sum }) => ({ rssiDbm, count, measured: sum / count })),
    curve: steps(weakestDbm, isTold ? strongestDbm : weakestDbm, 0.2).map((rssiDbm) => ({
      rssiDbm,
      modelled: chanceAt(rssiDbm - floorDbm),
    })),
  };
}

function steps(from: number, until: number, step: number): number[] {
  return Array.from({ length: Math.ceil((until - from) / step) }, (_, index) => from + index * step);
}

/** Rising. A bin stands at the mean level of its rows. */
function binsOf(links: SurveyedLink[], widthDb: number): Bin[] {
  const bins = new Map<number, Bin>();
  for (const row of links.flatMap(({ rows }) => rows)) {
    if (!isHeard(row) || Number.isNaN(row.deliveryRatio)) continue;
    const place = Math.round(row.levelDb / widthDb);
    const bin = bins.get(place) ?? { rssiDbm: 0, count: 0, sum: 0, squares: 0 };
    bin.rssiDbm += (row.levelDb - bin.rssiDbm) / ++bin.count;
    bin.sum += row.deliveryRatio;
    bin.squares += row.deliveryRatio ** 2;
    bins.set(place, bin);
  }
  return [...bins.values()].sort((a, b) => a.rssiDbm - b.rssiDbm);
}
