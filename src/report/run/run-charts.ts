import type { Distribution } from '../../math/histogram.js';
import type { RunResult, TimelineWindow } from '../../measure/result.js';
import type { SavedLayout } from '../../runtime/run-folder.js';
import { responsiveChart } from '../chart.js';
import { percentage, plural, significant, whole } from '../format.js';
import type { Html } from '../html.js';
import { card, emptyNote, sideBySide } from '../page.js';
import { PROGRESS_UNIT } from '../theme.js';
import { barsOf, histogramChart } from './histogram-chart.js';
import { type MapLimits, mapChart, mapNotes, neighbourOverlay } from './map-chart.js';
import { faultWindowsOf, type TimelineSeries, timelineChart } from './timeline-chart.js';

interface WindowSeries extends Omit<TimelineSeries, 'points'> {
  valueOf(window: TimelineWindow): number | null;
}

async function overTime(result: RunResult, span: 'full' | 'half', series: WindowSeries): Promise<Html> {
  const points = result.timeline.map((window) => ({
    slot: window.fromSlot + window.slots / 2,
    value: series.valueOf(window),
  }));
  if (points.every(({ value }) => value === null)) return emptyNote('Nothing was measured.');
  return responsiveChart(`${series.title} over time`, span, (width) =>
    timelineChart(result, { ...series, points }, width),
  );
}

export async function adorpCard(result: RunResult): Promise<Html> {
  const shading = faultWindowsOf(result).length > 0 ? ' Faults act in the shaded slots.' : '';
  return card(
    'ADORP over time',
    `Rate times hop length, per slot and unit area, in windows of ${plural(result.scenario.measure.windowSlots, 'slot')}. The dashed line is the mean.${shading}`,
    await overTime(result, 'full', {
      title: `ADORP (${PROGRESS_UNIT})`,
      valueOf: ({ adorp }) => adorp,
      mean: result.adorp.mean,
    }),
  );
}

async function distributionCard(
  name: string,
  distribution: Distribution,
  things: string,
  caption: string,
): Promise<Html> {
  const { count, p50, p90, max } = distribution;
  if (count === 0) return card(name, caption, emptyNote(`There are no ${things}.`));
  const bars = barsOf(distribution);
  const tail = bars.tailShare > 0 && ` The ${percentage(bars.tailShare, 2)} from ${whole(bars.end)} up are not drawn.`;
  const spec = histogramChart(bars, `${name} (slots)`, `Share of ${things} (%)`);
  return card(
    name,
    [`${caption} Median ${whole(p50)}, 90% within ${whole(p90)}, longest ${plural(max ?? 0, 'slot')}.`, tail],
    await responsiveChart(`The distribution of ${name.toLowerCase()}`, 'half', () => spec),
  );
}

export async function knowledgeAndDelayCards(result: RunResult): Promise<Html> {
  const { knowledge, delaySlots, scenario } = result;
  return sideBySide([
    card(
      'Channel knowledge over time',
      'How far the gains that nodes decide on are from the true ones.',
      await overTime(result, 'half', { title: 'Gain error (dB, RMS)', valueOf: ({ gainErrorDb }) => gainErrorDb }),
    ),
    card(
      'Zone known over time',
      'The share of its true neighbours that a deciding node knows of.',
      await overTime(result, 'half', {
        title: 'Zone known (%)',
        valueOf: ({ coverage }) => (coverage === null ? null : 100 * coverage),
      }),
    ),
    await distributionCard(
      'Knowledge age',
      knowledge.ageSlots,
      'table entries',
      'At decisions, by the nodes’ own timestamps.',
    ),
    scenario.traffic.model !== 'none' &&
      (await distributionCard(
        'Delay',
        delaySlots,
        'delivered messages',
        'Messages still on their way are not counted.',
      )),
  ]);
}

export async function mapCard(result: RunResult, layout: SavedLayout, limits: MapLimits): Promise<Html> {
  const caption = [
    `A zone is ${significant(result.network.zoneRadius, 3)} m in radius.`,
    mapNotes(result, layout, limits, ' Opposite edges meet, as on a torus.'),
  ];
  const chart = mapChart(result, layout, neighbourOverlay(result, layout), limits);
  return card('Map', caption, await responsiveChart('A map of the nodes', 'half', chart));
}
