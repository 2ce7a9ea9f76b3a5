import type { RunResult } from '../../measure/result.js';
import type { Layer, LayeredSpec } from '../chart.js';
import { shortened, ticksBetween } from '../format.js';
import { COLOURS, NUMBER_FORMAT } from '../theme.js';

const MAX_LABELS = 20;
const MAX_LANES = 5;
const LANE_PIXELS = 19;
const AXIS_PIXELS = 70;
const LETTER_PIXELS = 6;
const MAX_DOTTED_WINDOWS = 30;

export interface FaultWindow {
  fromSlot: number;
  untilSlot: number;
  types: string[];
}

/** When faults act, within the measured slots. Faults with the same window share it. */
export function faultWindowsOf({ scenario, slots }: RunResult): FaultWindow[] {
  const [first, end] = [scenario.warmupSlots, scenario.warmupSlots + slots];
  const windows = new Map<string, FaultWindow>();
  for (const { type, from, until = end } of scenario.faults) {
    const [fromSlot, untilSlot] = [Math.max(from, first), Math.min(until, end)];
    const key = `${fromSlot} ${untilSlot}`;
    const types = [...new Set([...(windows.get(key)?.types ?? []), type])];
    if (fromSlot < untilSlot) windows.set(key, { fromSlot, untilSlot, types });
  }
  return [...windows.values()];
}

interface Label extends FaultWindow {
  text: string;
  fitsToTheRight: boolean;
  lane: number;
}

/** Each label goes in the lowest lane with room. None is drawn if they would bury the chart; the table has them all. */
function labelsFor(faults: FaultWindow[], endSlot: number, letterSlots: number): Label[] {
  if (faults.length > MAX_LABELS) return [];
  const laneEnds: number[] = [];
  const labels = faults
    .toSorted((a, b) => a.fromSlot - b.fromSlot)
    .map((fault) => {
      const { fromSlot, untilSlot } = fault;
      const text = shortened(fault.types.join(', '), 28);
      const textSlots = (text.length + 1) * letterSlots;
      const fitsToTheRight = fromSlot + textSlots < endSlot;
      const left = fitsToTheRight ? fromSlot : Math.min(fromSlot, untilSlot - textSlots);
      const lane = [...laneEnds, Number.NEGATIVE_INFINITY].findIndex((end) => end < left);
      laneEnds[lane] = Math.max(untilSlot, left + textSlots);
      return { ...fault, text, fitsToTheRight, lane };
    });
  return laneEnds.length <= MAX_LANES ? labels : [];
}

export interface TimelineSeries {
  title: string;
  points: { slot: number; value: number | null }[];
  domain?: number[];
  /** Drawn as a dashed level. */
  mean?: number | null;
  /** Left out: time is told in slots. */
  isInSeconds?: boolean;
}

/** For an axis of slots. */
function ticksInSeconds(
  [first, last]: number[],
  count: number,
  slotSeconds: number,
): { values: number[]; labelExpr: string } {
  const seconds = ticksBetween(first * slotSeconds, last * slotSeconds, count);
  const labelExpr = `format(datum.value * ${slotSeconds}, '${NUMBER_FORMAT}')`;
  return { values: seconds.map((time) => time / slotSeconds), labelExpr };
}

/** A line does not show a value between two gaps. */
function standsAlone({ value }: { value: number | null }, index: number, all: TimelineSeries['points']): boolean {
  return value !== null && (all[index - 1]?.value ?? all[index + 1]?.value ?? null) === null;
}

/** One figure of each window over the measured slots, with the faults shaded behind it. */
export function timelineChart(result: RunResult, series: TimelineSeries, widthPixels: number): LayeredSpec {
  const { scenario, slots } = result;
  const { points: values, isInSeconds } = series;
  const domain = [scenario.warmupSlots, scenario.warmupSlots + slots];
  const tickCount = Math.min(slots, Math.round(widthPixels / 90));
  const x = {
    type: 'quantitative',
    title: isInSeconds ? 'Time (s)' : `Time (slots of ${Number((1000 * scenario.slotSeconds).toPrecision(4))} ms)`,
    scale: { domain, nice: false, zero: false },
    axis: {
      grid: false,
      ...(isInSeconds
        ? ticksInSeconds(domain, tickCount, scenario.slotSeconds)
        : { tickCount, tickMinStep: 1, format: ',d' }),
    },
  } as const;
  const y = {
    field: 'value',
    type: 'quantitative',
    title: series.title,
    scale: { domain: series.domain ?? (values.some(({ value }) => value) ? undefined : [0, 1]) },
    axis: { tickCount: 5, format: NUMBER_FORMAT },
  } as const;
  const faults = faultWindowsOf(result);
  const labels = labelsFor(faults, domain[1], (LETTER_PIXELS * slots) / (widthPixels - AXIS_PIXELS));

  const label = ({ fromSlot, untilSlot, text, fitsToTheRight, lane }: Label): Layer[] => {
    const level = -4 - lane * LANE_PIXELS;
    const data = { values: [{ fromSlot, untilSlot, anchor: fitsToTheRight ? fromSlot : untilSlot, text }] };
    return [
      {
        data,
        mark: { type: 'rule', color: COLOURS.orange, strokeWidth: 3 },
        encoding: { x: { ...x, field: 'fromSlot' }, x2: { field: 'untilSlot' }, y: { value: level } },
      },
      {
        data,
        mark: { type: 'text', align: fitsToTheRight ? 'left' : 'right', baseline: 'bottom', color: '#7a5200', dy: -2 },
        encoding: { x: { ...x, field: 'anchor' }, y: { value: level }, text: { field: 'text' } },
      },
    ];
  };

  return {
    height: 250 + new Set(labels.map(({ lane }) => lane)).size * LANE_PIXELS,
    layer: [
      {
        data: { values: faults },
        mark: { type: 'rect', color: COLOURS.orange, opacity: 0.16 },
        encoding: { x: { ...x, field: 'fromSlot' }, x2: { field: 'untilSlot' } },
      },
      ...labels.flatMap(label),
      {
        data: { values: typeof series.mean === 'number' ? [{ value: series.mean }] : [] },
        mark: { type: 'rule', color: COLOURS.ink, strokeDash: [5, 4], opacity: 0.6 },
        encoding: { y },
      },
      {
        data: { values },
        mark: {
          type: 'line',
          color: COLOURS.blue,
          strokeWidth: values.length > 500 ? 0.8 : 1.8,
          strokeJoin: 'round',
          point: values.length <= MAX_DOTTED_WINDOWS && { color: COLOURS.blue },
        },
        encoding: { x: { ...x, field: 'slot' }, y },
      },
      {
        data: { values: values.length > MAX_DOTTED_WINDOWS ? values.filter(standsAlone) : [] },
        mark: { type: 'circle', color: COLOURS.blue, opacity: 1, size: 12 },
        encoding: { x: { ...x, field: 'slot' }, y },
      },
    ],
  };
}
