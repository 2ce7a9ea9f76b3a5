/** How the levels of some links swing about each link's own mean. */

import { isHeard } from '../../files/links/survey.js';
import { sumOf } from '../../math/sums.js';
import type { LinkMean } from './link-means.js';

export interface Swings {
  linkCount: number;
  heardCount: number;
  squares: number;
  /** For each lag, over the rows that lie so far apart: how many, their squared differences, and their gaps in time. */
  lags: { count: number; squares: number; seconds: number }[];
}

/** In rows. */
const LAGS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512];

/** Up to a quarter of a typical link's rows: longer lags say too little. */
export function lagsFor(links: LinkMean[]): number[] {
  const rowCount = sumOf(links, ({ rows }) => rows.length) / links.length;
  return LAGS.filter((lag) => lag === 1 || lag <= rowCount / 4);
}

export function swingsOf(links: LinkMean[], lags: number[]): Swings {
  return {
    linkCount: links.length,
    heardCount: sumOf(links, ({ rows }) => rows.filter(isHeard).length),
    squares: sumOf(links, ({ rows, meanDb }) => sumOf(rows, ({ levelDb }) => (levelDb - meanDb) ** 2 || 0)),
    lags: lags.map((lag) => {
      let [count, squares, seconds] = [0, 0, 0];
      for (const { rows } of links) {
        for (let row = lag; row < rows.length; row++) {
          const differenceDb = rows[row].levelDb - rows[row - lag].levelDb;
          if (Number.isNaN(differenceDb)) continue;
          count++;
          squares += differenceDb ** 2;
          seconds += rows[row].seconds - rows[row - lag].seconds;
        }
      }
      return { count, squares, seconds };
    }),
  };
}

export function pooled(groups: Swings[]): Swings {
  return {
    linkCount: sumOf(groups, ({ linkCount }) => linkCount),
    heardCount: sumOf(groups, ({ heardCount }) => heardCount),
    squares: sumOf(groups, ({ squares }) => squares),
    lags: groups[0].lags.map((_, lag) => ({
      count: sumOf(groups, ({ lags }) => lags[lag].count),
      squares: sumOf(groups, ({ lags }) => lags[lag].squares),
      seconds: sumOf(groups, ({ lags }) => lags[lag].seconds),
    })),
  };
}

export function varianceOf({ squares, heardCount, linkCount }: Swings): number {
  return squares / (heardCount - linkCount);
}

/** Half the mean squared difference at each lag. Unlike a covariance, it does not depend on a link's mean. */
export function variogramOf({ lags }: Swings): { seconds: number; variance: number }[] {
  return lags
    .filter(({ count, seconds }) => count > 0 && seconds > 0)
    .map(({ count, squares, seconds }) => ({ seconds: seconds / count, variance: squares / count / 2 }));
}
