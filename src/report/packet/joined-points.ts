import type { PacketRunResult } from '../../measure/result.js';
import type { TimelineSeries } from '../run/timeline-chart.js';

/** Windows are joined until they count about this much, so that a curve is more than noise. */
const COUNT_A_POINT = 20;
const LEAST_POINTS = 8;

/** Each point is a few windows' sums over their counts, and spans `widthSlots`. */
export function joinedPoints(
  { scenario, slots }: PacketRunResult,
  windows: [count: number, sum: number][],
  mostPoints = 400,
): { points: TimelineSeries['points']; widthSlots: number } {
  const totalOf = (some: typeof windows, column: 0 | 1): number => some.reduce((sum, one) => sum + one[column], 0);
  const pointCount = Math.min(mostPoints, Math.max(LEAST_POINTS, totalOf(windows, 0) / COUNT_A_POINT));
  const joined = Math.ceil(windows.length / pointCount);
  const widthSlots = joined * scenario.measure.windowSlots;
  const points = Array.from({ length: Math.ceil(windows.length / joined) }, (_, point) => {
    const own = windows.slice(point * joined, (point + 1) * joined);
    const middle = (point * widthSlots + Math.min(slots, (point + 1) * widthSlots)) / 2;
    const count = totalOf(own, 0);
    return { slot: scenario.warmupSlots + middle, value: count > 0 ? totalOf(own, 1) / count : null };
  });
  return { points, widthSlots };
}
