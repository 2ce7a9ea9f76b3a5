import type { Distribution } from '../../math/histogram.js';
import type { LayeredSpec } from '../chart.js';
import { roundStep } from '../format.js';
import { COLOURS, NUMBER_FORMAT } from '../theme.js';

const MAX_BARS = 40;

export interface Bars {
  width: number;
  /** Whether the values are whole numbers. */
  isWhole: boolean;
  /** Each holds the values from `from` up to, but without, `from + width`. */
  bars: { from: number; share: number }[];
  /** The share of a long tail that is left out, and where that starts. */
  tailShare: number;
  end: number;
}

export function barsOf({ histogram, count, p99, max }: Distribution, { isWhole = true } = {}): Bars {
  const last = (max ?? 0) <= 2 * (p99 ?? 0) ? (max ?? 0) : (p99 ?? 0);
  const width = isWhole ? Math.max(1, roundStep((last + 1) / MAX_BARS)) : roundStep((last || 1) / MAX_BARS);
  const counts = new Array<number>(Math.floor(last / width) + 1).fill(0);
  let tail = 0;
  for (const [value, times] of histogram) {
    const bar = Math.max(0, Math.floor(value / width));
    if (bar < counts.length) counts[bar] += times;
    else tail += times;
  }
  const bars = counts.map((times, bar) => ({ from: bar * width, share: times / count }));
  return { width, isWhole, bars, tailShare: tail / count, end: counts.length * width };
}

export function histogramChart({ width, isWhole, bars, end }: Bars, xTitle: string, yTitle: string): LayeredSpec {
  // A bar for a single value stands on that value.
  const shift = isWhole && width === 1 ? -0.5 : 0;
  const values = bars.map(({ from, share }) => ({
    left: from + shift + 0.05 * width,
    right: from + shift + 0.95 * width,
    percent: 100 * share,
  }));
  const domain = [shift, Math.max(end, 5 * Number(isWhole)) + shift];
  const ticks = isWhole
    ? { tickCount: Math.min(6, domain[1]), tickMinStep: 1, format: ',d' }
    : { tickCount: 6, format: NUMBER_FORMAT };
  return {
    height: 250,
    layer: [
      {
        data: { values },
        mark: { type: 'rect', color: COLOURS.blue, opacity: 0.85 },
        encoding: {
          x: {
            field: 'left',
            type: 'quantitative',
            title: xTitle,
            scale: { domain, nice: false },
            axis: { grid: false, ...ticks },
          },
          x2: { field: 'right' },
          y: { field: 'percent', type: 'quantitative', title: yTitle, axis: { tickCount: 5 } },
          y2: { datum: 0 },
        },
      },
    ],
  };
}
