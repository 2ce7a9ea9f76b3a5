/** level = level at 1 m − α · 10 log₁₀ distance + shadowing, by least squares over the pairs' means. */

import jStat from 'jstat';
import type { RaisedLayout } from '../../files/layouts/layout.js';
import { toDecibels } from '../../math/radio.js';
import { meanOf } from '../../math/statistics.js';
import { sumOf } from '../../math/sums.js';
import {
  byPair,
  type Fitted,
  groupsOf,
  jackknife,
  leavingOneOut,
  pairKeyOf,
  transformed,
  withError,
} from './intervals.js';
import type { LinkMean } from './link-means.js';
import type { PairTest } from './tried-pairs.js';

export interface PathLossLine {
  alpha: number;
  levelAt1mDb: number;
  sigmaDb: number;
}

export interface PathLossFit extends Record<keyof PathLossLine, Fitted> {
  points: { metres: number; levelDb: number }[];
  pairCount: number;
  /** Pairs of surveyed nodes that were tried, and of which neither heard the other. */
  unheardCount: number;
  /** Pairs of which a level is known only to reach the ceiling. */
  saturatedCount?: number;
  /** The line if those lie below `weakestDb`, by maximum likelihood. */
  withUnheard?: PathLossLine & { weakestDb: number };
}

/** A pair: `spanDb` is 10 log₁₀ of its length. */
interface Point {
  spanDb: number;
  levelDb: number;
}

/** Pairs of one span whose level is known only to lie below a bound (side −1) or above it (+1). */
interface Bounded {
  spanDb: number;
  weight: number;
  boundDb: number;
  side: -1 | 1;
}

interface Reading extends Point {
  weight: number;
  /** The level from which it saturates. */
  ceilingDb: number;
}

interface Pair extends Reading {
  links: LinkMean[];
  source: number;
  destination: number;
  metres?: number;
  /** One for each link, which share the pair's weight. */
  readings: Reading[];
}

export interface Limits {
  wasTried?: PairTest;
  ceilingDbOf?(link: LinkMean): number;
}

export const LEAST_PAIRS = 4;
/** Lengths that differ by less say nothing of α. */
const LEAST_SPREAD_DB = 0.1;
const MAX_NODES_FOR_UNHEARD = 2000;
const SPAN_BIN_DB = 0.05;
/** Within a pair. The floor keeps a long stay at one spot from counting as more than five spots. */
const CORRELATION = { least: 0.2, leastFreedom: 5 };

/** `meanOffsetVariance` is the doubt about the chips' common offset, which no survey can tell from the level at 1 m. */
export function fitPathLoss(
  links: LinkMean[],
  layout: RaisedLayout | undefined,
  meanOffsetVariance: number,
  { wasTried = () => true, ceilingDbOf = () => Number.POSITIVE_INFINITY }: Limits = {},
): PathLossFit | undefined {
  const metresBetween = (a: number, b: number): number => (layout ? distanceIn(layout, a, b) : 0);
  const metresOf = ({ source, destination, metres }: LinkMean): number => metres ?? metresBetween(source, destination);
  const apart = links.filter((link) => metresOf(link) > 0);
  const pairs = byPair(apart).map(
    (pair): Pair => ({
      ...pair[0],
      spanDb: toDecibels(pair[0].metres === undefined ? metresOf(pair[0]) : meanOf(pair.map(metresOf))),
      levelDb: meanOf(pair.map(({ meanDb }) => meanDb)),
      ceilingDb: meanOf(pair.map(ceilingDbOf)),
      weight: 1,
      links: pair,
      readings: pair.map((link) => ({
        spanDb: toDecibels(metresOf(link)),
        levelDb: link.meanDb,
        weight: 1 / pair.length,
        ceilingDb: ceilingDbOf(link),
      })),
    }),
  );
  const exact = pairs.filter((pair) => !isSaturated(pair));
  const count = exact.length;
  const centreDb = sumOf(exact, ({ spanDb }) => spanDb) / count;
  const spread = sumOf(exact, ({ spanDb }) => (spanDb - centreDb) ** 2);
  if (count < LEAST_PAIRS || spread < count * LEAST_SPREAD_DB ** 2) return undefined;
  const line = lineThrough(exact.map(known));
  const between = (count * line.sigmaDb ** 2) / (count - 2);
  const within = sumOf(exact, (pair) => meanOf(pair.links.map(({ meanDb }) => (meanDb - pair.levelDb) ** 2))) / count;
  const levelVariance = between * (1 / count + centreDb ** 2 / spread) + meanOffsetVariance;
  const plain = {
    alpha: withError(line.alpha, Math.sqrt(between / spread), count - 2),
    levelAt1mDb: withError(line.levelAt1mDb, Math.sqrt(levelVariance), count - 2),
    sigmaDb: { value: Math.sqrt(line.sigmaDb ** 2 + within), ci95: deviationInterval(between, within, count) },
  };
  const unheard = layout ? unheardPairs(links, wasTried, metresBetween) : { count: 0 };
  const weakestDb = exact.reduce((least, { levelDb }) => Math.min(least, levelDb), Number.POSITIVE_INFINITY);
  const below = [...(unheard.bySpan ?? [])].map(
    ([spanDb, weight]): Bounded => ({ spanDb, weight, boundDb: weakestDb, side: -1 }),
  );
  const saturatedCount = pairs.filter(({ readings }) => readings.some(isSaturated)).length;
  const heard = saturatedCount > 0 ? readingsOf(pairs) : pairs;
  const withUnheard = unheard.count > 0 && unheard.bySpan ? censoredLine(heard, below, line) : undefined;
  return {
    ...(saturatedCount > 0 ? { ...saturatedFit(pairs, line), saturatedCount } : plain),
    points: apart.map((link) => ({ metres: metresOf(link), levelDb: link.meanDb })),
    pairCount: pairs.length,
    unheardCount: unheard.count,
    withUnheard: withUnheard && Number.isFinite(withUnheard.alpha) ? { ...withUnheard, weakestDb } : undefined,
  };
}

export function distanceIn({ x, y, z }: RaisedLayout, a: number, b: number): number {
  const flat = Math.hypot(x[a] - x[b], y[a] - y[b]);
  return z ? Math.hypot(flat, z[a] - z[b]) : flat;
}

const isSaturated = ({ levelDb, ceilingDb }: Reading): boolean => levelDb >= ceilingDb;
const readingsOf = (pairs: Pair[]): Reading[] => pairs.flatMap(({ readings }) => readings);
const known = ({ spanDb, levelDb, weight }: Reading): Point & { weight: number; variance: number } => ({
  spanDb,
  levelDb,
  weight,
  variance: 0,
});

/**
 * The line where some links only reach their ceiling, with a jackknife's intervals. It goes by link, because a mean over
 * a saturated level and another would pass for exact, and be too low.
 */
function saturatedFit(pairs: Pair[], start: PathLossLine): Record<keyof PathLossLine, Fitted> {
  const rough = censoredLine(readingsOf(pairs), [], start);
  const weighted = weightedByCorrelation(pairs, rough.sigmaDb);
  const line = censoredLine(readingsOf(weighted), [], rough);
  const partial = leavingOneOut(groupsOf(weighted), (kept) => censoredLine(readingsOf(kept.flat()), [], line));
  const fitted = (of: (line: PathLossLine) => number): Fitted => jackknife(of(line), partial.map(of));
  return {
    alpha: fitted(({ alpha }) => alpha),
    levelAt1mDb: fitted(({ levelAt1mDb }) => levelAt1mDb),
    sigmaDb: transformed(
      fitted(({ sigmaDb }) => Math.log(sigmaDb)),
      Math.exp,
    ),
  };
}

/** A pair's n readings, of correlation ρ, are worth n / (1 + (n − 1) ρ) independent ones. */
function weightedByCorrelation(pairs: Pair[], sigmaDb: number): Pair[] {
  const exact = pairs.filter(({ readings }) => !readings.some(isSaturated));
  const freedom = sumOf(exact, ({ readings }) => readings.length - 1);
  if (freedom < CORRELATION.leastFreedom) return pairs;
  const squares = sumOf(exact, (pair) => sumOf(pair.readings, ({ levelDb }) => (levelDb - pair.levelDb) ** 2));
  const correlation = Math.max(CORRELATION.least, 1 - squares / freedom / sigmaDb ** 2);
  return pairs.map((pair) => {
    const weight = 1 / (1 + (pair.readings.length - 1) * correlation);
    return { ...pair, readings: pair.readings.map((reading) => ({ ...reading, weight })) };
  });
}

/** Of the variance between pairs plus that within one, with Satterthwaite's degrees of freedom. */
function deviationInterval(between: number, within: number, count: number): Fitted['ci95'] {
  const variance = between + within;
  if (variance === 0) return [0, 0];
  const freedom = variance ** 2 / (between ** 2 / (count - 2) + within ** 2 / count);
  const end = (chance: number): number => Math.sqrt((variance * freedom) / jStat.chisquare.inv(chance, freedom));
  return [end(0.975), end(0.025)];
}

/** `variance` is that of a level that is only expected. */
function lineThrough(points: (Point & { weight: number; variance: number })[]): PathLossLine {
  const total = sumOf(points, ({ weight }) => weight);
  const mean = (of: (point: (typeof points)[number]) => number): number =>
    sumOf(points, (point) => point.weight * of(point)) / total;
  const [centreDb, meanDb] = [mean(({ spanDb }) => spanDb), mean(({ levelDb }) => levelDb)];
  const alpha =
    -mean(({ spanDb, levelDb }) => (spanDb - centreDb) * (levelDb - meanDb)) /
    mean(({ spanDb }) => (spanDb - centreDb) ** 2);
  const levelAt1mDb = meanDb + alpha * centreDb;
  const sigmaDb = Math.sqrt(
    mean((point) => (point.levelDb - levelAt1mDb + alpha * point.spanDb) ** 2 + point.variance),
  );
  return { alpha, levelAt1mDb, sigmaDb };
}

/** How many pairs were tried and never heard, and how many of them have each span. */
function unheardPairs(
  links: LinkMean[],
  wasTried: PairTest,
  metres: (a: number, b: number) => number,
): { count: number; bySpan?: Map<number, number> } {
  const nodes = [...new Set(links.flatMap(({ source, destination }) => [source, destination]))];
  const heard = new Set(links.map(pairKeyOf));
  if (nodes.length > MAX_NODES_FOR_UNHEARD) return { count: (nodes.length * (nodes.length - 1)) / 2 - heard.size };
  const bySpan = new Map<number, number>();
  let count = 0;
  for (const [index, source] of nodes.entries()) {
    for (const destination of nodes.slice(0, index)) {
      if (heard.has(pairKeyOf({ source, destination })) || !wasTried(source, destination)) continue;
      count++;
      if (metres(source, destination) === 0) continue;
      const spanDb = SPAN_BIN_DB * Math.round(toDecibels(metres(source, destination)) / SPAN_BIN_DB);
      bySpan.set(spanDb, (bySpan.get(spanDb) ?? 0) + 1);
    }
  }
  return { count, bySpan };
}

/** Tobit's regression, by expectation and maximisation: each level beyond a bound is a normal one, cut off there. */
function censoredLine(readings: Reading[], below: Bounded[], start: PathLossLine): PathLossLine {
  const exact = readings.filter((reading) => !isSaturated(reading)).map(known);
  const above = readings
    .filter(isSaturated)
    .map(({ spanDb, weight, ceilingDb }): Bounded => ({ spanDb, weight, boundDb: ceilingDb, side: 1 }));
  let line = { ...start, sigmaDb: Math.max(start.sigmaDb, 0.01) };
  for (let turn = 0, isSettled = false; turn < 3000 && !isSettled; turn++) {
    const { alpha, levelAt1mDb, sigmaDb } = line;
    const expected = [...below, ...above].map(({ spanDb, weight, boundDb, side }) => {
      const meanDb = levelAt1mDb - alpha * spanDb;
      const z = (side * (meanDb - boundDb)) / sigmaDb;
      const mills = z < -5 ? -z - 1 / z : jStat.normal.pdf(z, 0, 1) / jStat.normal.cdf(z, 0, 1);
      const variance = sigmaDb ** 2 * Math.max(0, 1 - mills * (mills + z));
      return { spanDb, weight, levelDb: meanDb + side * sigmaDb * mills, variance };
    });
    line = lineThrough([...exact, ...expected]);
    isSettled = !(Math.abs(line.alpha - alpha) + Math.abs(line.sigmaDb - sigmaDb) >= 1e-5);
  }
  return line;
}
