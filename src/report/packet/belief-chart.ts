import type { LinkHistory } from '../../measure/packet/audit/result.js';
import type { PacketRunResult } from '../../measure/result.js';
import type { LayeredSpec } from '../chart.js';
import { faultWindowsOf } from '../run/timeline-chart.js';
import { COLOURS, NUMBER_FORMAT } from '../theme.js';

const CROSS = 'M-1-1L1 1M1-1L-1 1';

export const BELIEF_LEGEND: [sample: string, meaning: string][] = [
  [`<path d="M0 9l5-5 5 7 6-8 6 4" fill="none" stroke="${COLOURS.grey}"/>`, 'true power'],
  [`<path d="M0 10h10V4h12" fill="none" stroke="${COLOURS.blue}" stroke-width="2"/>`, 'last reading'],
  [`<circle cx="11" cy="7" r="3.5" fill="${COLOURS.green}"/>`, 'frame arrived'],
  [`<path d="M7 3l8 8m0-8l-8 8" stroke="${COLOURS.vermilion}" stroke-width="2"/>`, 'frame lost'],
];

/** The true power, the readings as steps, and each frame at the power that it met, tied to the reading behind it. */
export function beliefChart(
  result: PacketRunResult,
  { truth, readings, frames }: LinkHistory,
  widthPixels: number,
): LayeredSpec {
  const { slotSeconds } = result.scenario;
  const curve = truth.dbm.map((dbm, step) => ({ seconds: truth.fromSeconds + step * truth.stepSeconds, dbm }));
  const [first, last] = [curve[0].seconds, curve[curve.length - 1].seconds];
  const span = [first, last];
  const believed = readings.map(([seconds, dbm]) => ({ seconds, dbm }));
  const sent = frames.map(([seconds, reading, dbm, arrived]) => ({ seconds, reading, dbm: dbm ?? reading, arrived }));
  const lost = sent.filter(({ arrived }) => !arrived);
  const faults = faultWindowsOf(result)
    .map(({ fromSlot, untilSlot }) => ({
      seconds: Math.max(first, fromSlot * slotSeconds),
      until: Math.min(last, untilSlot * slotSeconds),
    }))
    .filter(({ seconds, until }) => seconds < until);
  const x = {
    field: 'seconds',
    type: 'quantitative',
    title: 'Time (s)',
    scale: { domain: span, nice: false, zero: false },
    axis: { grid: false, tickCount: Math.round(widthPixels / 90), format: NUMBER_FORMAT },
  } as const;
  const y = {
    field: 'dbm',
    type: 'quantitative',
    title: 'Power (dBm)',
    scale: { zero: false },
    axis: { tickCount: 5 },
  } as const;
  const size = Math.max(8, Math.min(40, (4 * widthPixels) / frames.length));
  return {
    layer: [
      {
        data: { values: faults },
        mark: { type: 'rect', color: COLOURS.orange, opacity: 0.16 },
        encoding: { x, x2: { field: 'until' } },
      },
      {
        data: { values: curve },
        mark: { type: 'line', color: COLOURS.grey, strokeWidth: 1, strokeJoin: 'round' },
        encoding: { x, y },
      },
      {
        data: { values: lost },
        mark: { type: 'rule', color: COLOURS.vermilion, opacity: 0.3 },
        encoding: { x, y, y2: { field: 'reading' } },
      },
      {
        data: { values: [...believed, { ...believed[believed.length - 1], seconds: last }] },
        mark: { type: 'line', color: COLOURS.blue, strokeWidth: 1.8, interpolate: 'step-after' },
        encoding: { x, y },
      },
      {
        data: { values: sent.filter(({ arrived }) => arrived) },
        mark: { type: 'circle', color: COLOURS.green, opacity: 1, size },
        encoding: { x, y },
      },
      {
        data: { values: lost },
        mark: { type: 'point', shape: CROSS, color: COLOURS.vermilion, opacity: 1, strokeWidth: 1.6, size: 1.5 * size },
        encoding: { x, y },
      },
    ],
  };
}
