import type { Distribution } from '../../math/histogram.js';
import type { PacketRunResult } from '../../measure/result.js';
import { responsiveChart } from '../chart.js';
import { percentage, significant, whole } from '../format.js';
import type { Content, Html } from '../html.js';
import { card, emptyNote, sideBySide } from '../page.js';
import { barsOf, histogramChart } from '../run/histogram-chart.js';
import { faultWindowsOf, timelineChart } from '../run/timeline-chart.js';
import { joinedPoints } from './joined-points.js';
import { durationOf } from './words.js';

export async function deliveryCard(result: PacketRunResult): Promise<Content> {
  const { deliveryTimeline: windows, scenario } = result;
  if (windows.every(({ generated }) => generated === 0)) return null;
  const { points, widthSlots } = joinedPoints(
    result,
    windows.map(({ generated, delivered }) => [generated, 100 * delivered]),
  );
  const series = { title: 'Delivered (%)', points, domain: [0, 100], isInSeconds: true };
  const shading = faultWindowsOf(result).length > 0 ? ' Faults act in the shaded time.' : '';
  return card(
    'Delivery over time',
    `Of the messages made in each ${durationOf(widthSlots * scenario.slotSeconds)}. The last ones had little time to arrive.${shading}`,
    await responsiveChart('Delivery over time', 'full', (pixels) => timelineChart(result, series, pixels)),
  );
}

/** Results of 0.2.0 have no such timeline. */
export async function airtimeCard(result: PacketRunResult): Promise<Content> {
  const { airtimeTimeline: windows = [], scenario } = result;
  if (windows.every(({ deliveries }) => deliveries === 0)) return null;
  const { points, widthSlots } = joinedPoints(
    result,
    windows.map(({ deliveries, airtimeSeconds }) => [deliveries, 1000 * airtimeSeconds]),
  );
  const [title, series] = ['Airtime over time', { title: 'Airtime per delivery (ms)', points, isInSeconds: true }];
  return card(
    title,
    `All radios’ time on the air in each ${durationOf(widthSlots * scenario.slotSeconds)}, over the messages that arrived in it. The curve has a gap where none did.`,
    await responsiveChart(title, 'full', (pixels) => timelineChart(result, series, pixels)),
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
