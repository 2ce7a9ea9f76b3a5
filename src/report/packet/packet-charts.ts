import type { Distribution } from '../../math/histogram.js';
import type { PacketRunResult } from '../../measure/result.js';
import { responsiveChart } from '../chart.js';
import { percentage, significant, whole } from '../format.js';
import type { Content, Html } from '../html.js';
import { card, emptyNote, sideBySide } from '../page.js';
import { barsOf, histogramChart } from '../run/histogram-chart.js';
import { faultWindowsOf, timelineChart } from '../run/timeline-chart.js';
import { durationOf } from './words.js';

/** Windows are joined until they hold about this many messages, so that the curve is more than noise. */
const MESSAGES_A_POINT = 20;
const LEAST_POINTS = 8;
const MAX_POINTS = 400;

export async function deliveryCard(result: PacketRunResult): Promise<Content> {
  const { deliveryTimeline: windows, scenario, slots } = result;
  const made = windows.reduce((sum, { generated }) => sum + generated, 0);
  if (made === 0) return null;
  const joined = Math.ceil(windows.length / Math.min(MAX_POINTS, Math.max(LEAST_POINTS, made / MESSAGES_A_POINT)));
  const width = joined * scenario.measure.windowSlots;
  const points = Array.from({ length: Math.ceil(windows.length / joined) }, (_, point) => {
    const own = windows.slice(point * joined, (point + 1) * joined);
    const sumOf = (key: 'generated' | 'delivered'): number => own.reduce((sum, window) => sum + window[key], 0);
    const middle = (point * width + Math.min(slots, (point + 1) * width)) / 2;
    const value = sumOf('generated') > 0 ? (100 * sumOf('delivered')) / sumOf('generated') : null;
    return { slot: scenario.warmupSlots + middle, value };
  });
  const series = { title: 'Delivered (%)', points, domain: [0, 100], isInSeconds: true };
  const shading = faultWindowsOf(result).length > 0 ? ' Faults act in the shaded time.' : '';
  return card(
    'Delivery over time',
    `Of the messages made in each ${durationOf(width * scenario.slotSeconds)}. The last ones had little time to arrive.${shading}`,
    await responsiveChart('Delivery over time', 'full', (pixels) => timelineChart(result, series, pixels)),
  );
}

export async function delayAndHopCards({ delaySeconds, hops, messages }: PacketRunResult): Promise<Content> {
  if (messages.delivered === 0) return null;
  const [unit, perSecond] = (delaySeconds.p99 ?? 0) < 2 ? ['ms', 1000] : ['s', 1];
  const delays: Distribution = {
    ...delaySeconds,
    p99: (delaySeconds.p99 ?? 0) * perSecond,
    max: (delaySeconds.max ?? 0) * perSecond,
    histogram: delaySeconds.histogram.map(([value, times]) => [value * perSecond, times]),
  };
  const [delayBars, hopBars] = [barsOf(delays, { isWhole: false }), barsOf(hops)];
  const tailOf = ({ tailShare, end }: typeof hopBars, unit: string): Content =>
    tailShare > 0 && ` The ${percentage(tailShare, 2)} from ${significant(end)} ${unit} up are not drawn.`;
  const chartOf = (bars: typeof hopBars, title: string): Promise<Html> =>
    responsiveChart(title, 'half', () => histogramChart(bars, title, 'Share of delivered messages (%)'));
  const { p50, p90, max } = delaySeconds;
  return sideBySide([
    card(
      'Delay',
      [
        `Median ${durationOf(p50)}, 90% within ${durationOf(p90)}, longest ${durationOf(max)}.`,
        tailOf(delayBars, unit),
      ],
      await chartOf(delayBars, `Delay (${unit})`),
    ),
    card(
      'Hops',
      [`Mean ${significant(hops.mean, 3)}, most ${whole(hops.max)}.`, tailOf(hopBars, 'hops')],
      hops.count > 0 ? await chartOf(hopBars, 'Hops') : emptyNote('No frame showed a message on its way.'),
    ),
  ]);
}
