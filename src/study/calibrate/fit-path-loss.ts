/** level = level at 1 m − α · 10 log₁₀ distance + shadowing, by least squares over the pairs' means. */

import jStat from 'jstat';
import type { Layout } from '../../files/layouts/layout.js';
import { toDecibels } from '../../math/radio.js';
import { meanOf } from '../../math/statistics.js';
import { sumOf } from '../../math/sums.js';
import { byPair, type Fitted, pairKeyOf, withError } from './intervals.js';
import type { LinkMean } from './link-means.js';

export interface PathLossLine {
  alpha: number;
  levelAt1mDb: number;
  sigmaDb: number;
}

export interface PathLossFit extends Record<keyof PathLossLine, Fitted> {
  points: { metres: number; levelDb: number }[];
  pairCount: number;
  /** Pairs of surveyed nodes of which neither heard the other. */
  unheardCount: number;
  /** The line if those lie below `weakestDb`, by maximum likelihood. */
  withUnheard?: PathLossLine & { weakestDb: number };
}

/** A pair: `spanDb` is 10 log₁₀ of its length. */
interface Point {
  spanDb: number;
  levelDb: number;
}

export const LEAST_PAIRS = 4;
/** Lengths that differ by less say nothing of α. */
const LEAST_SPREAD_DB = 0.1;
const MAX_NODES_FOR_UNHEARD = 2000;
const SPAN_BIN_DB = 0.05;

/** `meanOffsetVariance` is the doubt about the chips' common offset, which no survey can tell from the level at 1 m. */
export function fitPathLoss(links: LinkMean[], { x, y }: Layout, meanOffsetVariance: number): PathLossFit | undefined {
  const metresBetween = (a: number, b: number): number => Math.hypot(x[a] - x[b], y[a] - y[b]);
  const metresOf = ({ source, destination }: LinkMean): number => metresBetween(source, destination);
  const apart = links.filter((link) => metresOf(link) > 0);
  const pairs = byPair(apart).map((pair) => ({
    spanDb: toDecibels(metresOf(pair[0])),
    levelDb: meanOf(pair.map(({ meanDb }) => meanDb)),
    pair,
  }));
  const count = pairs.length;
  const centreDb = sumOf(pairs, ({ spanDb }) => spanDb) / count;
  const spread = sumOf(pairs, ({ spanDb }) => (spanDb - centreDb) ** 2);
  if (count < LEAST_PAIRS || spread < count * LEAST_SPREAD_DB ** 2) return undefined;
  const line = lineThrough(pairs.map((point) => ({ ...point, weight: 1, variance: 0 })));
  const between = (count * line.sigmaDb ** 2) / (count - 2);
  const within = sumOf(pairs, ({ pair, levelDb }) => meanOf(pair.map(({ meanDb }) => (meanDb - levelDb) ** 2))) / count;
  const surveyed = [...new Set(links.flatMap(({ source, destination }) => [source, destination]))];
  const heard = new Set(links.map(pairKeyOf));
  const unheardCount = (surveyed.length * (surveyed.length - 1)) / 2 - heard.size;
  const isCorrectable = unheardCount > 0 && surveyed.length <= MAX_NODES_FOR_UNHEARD;
  const levelVariance = between * (1 / count + centreDb ** 2 / spread) + meanOffsetVariance;
  return {
    alpha: withError(line.alpha, Math.sqrt(between / spread), count - 2),
    levelAt1mDb: withError(line.levelAt1mDb, Math.sqrt(levelVariance), count - 2),
    sigmaDb: { value: Math.sqrt(line.sigmaDb ** 2 + within), ci95: deviationInterval(between, within, count) },
    points: apart.map((link) => ({ metres: metresOf(link), levelDb: link.meanDb })),
    pairCount: count,
    unheardCount,
    withUnheard: isCorrectable ? censoredLine(pairs, unheardSpans(surveyed, heard, metresBetween), line) : undefined,
  };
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

/** How many unheard pairs have each span. */
function unheardSpans(
  nodes: number[],
  heard: Set<string>,
  metres: (a: number, b: number) => number,
): Map<number, number> {
  const counts = new Map<number, number>();
  for (const [index, source] of nodes.entries()) {
    for (const destination of nodes.slice(0, index)) {
      if (heard.has(pairKeyOf({ source, destination })) || metres(source, destination) === 0) continue;
      const spanDb = SPAN_BIN_DB * Math.round(toDecibels(metres(source, destination)) / SPAN_BIN_DB);
      counts.set(spanDb, (counts.get(spanDb) ?? 0) + 1);
    }
  }
  return counts;
}

/** Tobit's regression, by expectation and maximisation: each unheard level is a normal one, cut off from above. */
function censoredLine(heard: Point[], unheard: Map<number, number>, start: PathLossLine): PathLossFit['withUnheard'] {
  const weakestDb = heard.reduce((least, { levelDb }) => Math.min(least, levelDb), Number.POSITIVE_INFINITY);
  const known = heard.map(({ spanDb, levelDb }) => ({ spanDb, levelDb, weight: 1, variance: 0 }));
  let line = { ...start, sigmaDb: Math.max(start.sigmaDb, 0.01) };
  for (let turn = 0, isSettled = false; turn < 3000 && !isSettled; turn++) {
    const { alpha, levelAt1mDb, sigmaDb } = line;
    const expected = [...unheard].map(([spanDb, weight]) => {
      const meanDb = levelAt1mDb - alpha * spanDb;
      const z = (weakestDb - meanDb) / sigmaDb;
      const mills = z < -5 ? -z - 1 / z : jStat.normal.pdf(z, 0, 1) / jStat.normal.cdf(z, 0, 1);
      const variance = sigmaDb ** 2 * Math.max(0, 1 - mills * (mills + z));
      return { spanDb, weight, levelDb: meanDb - sigmaDb * mills, variance };
    });
    line = lineThrough([...known, ...expected]);
    isSettled = Math.abs(line.alpha - alpha) + Math.abs(line.sigmaDb - sigmaDb) < 1e-5;
  }
  return Number.isFinite(line.alpha) ? { ...line, weakestDb } : undefined;
}
