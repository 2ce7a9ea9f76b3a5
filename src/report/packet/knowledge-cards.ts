/** What the nodes believed of their links, beside the truth, and what it cost. */

import type { AuditBin, LinkHistory, PacketKnowledge } from '../../measure/packet/audit/result.js';
import type { PacketRunResult } from '../../measure/result.js';
import type { SavedLayout } from '../../runtime/run-folder.js';
import { type LayeredSpec, responsiveChart } from '../chart.js';
import { fixed, percentage, plural, significant, whole } from '../format.js';
import { type Content, type Html, html } from '../html.js';
import { card, emptyNote, legendOf, sideBySide, tableCard, tile } from '../page.js';
import { type MapLimits, mapChart, mapNotes } from '../run/map-chart.js';
import { type TimelineSeries, timelineChart } from '../run/timeline-chart.js';
import { COLOURS } from '../theme.js';
import { BELIEF_LEGEND, beliefChart } from './belief-chart.js';
import { joinedPoints } from './joined-points.js';
import { durationOf, nodeNames } from './words.js';

const MAPPED_LINKS = 20;
const TABLED_LINKS = 10;
const MOST_POINTS = 100;

/** Nothing, for a result of release 0.2.0. */
export async function knowledgeCards(
  result: PacketRunResult,
  layout: SavedLayout | undefined,
  limits: MapLimits,
): Promise<Content> {
  const { knowledge } = result;
  if (!knowledge.histories) return null;
  const stretch = await stretchCard(result);
  if (knowledge.unicasts === 0) {
    const why = emptyNote(`Nothing could be audited: ${knowledge.whyNull}.`);
    return [tilesOf(result), sideBySide([card('Belief beside truth', '', why), stretch])];
  }
  return [
    tilesOf(result),
    await historyCard(result),
    sideBySide([layout && (await mapCard(result, layout, limits)), linkTable(knowledge)]),
    sideBySide([
      await lossCard(
        'Loss by the reading’s age',
        'Age (s)',
        'The time since the frame that gave the reading.',
        knowledge.lossByAge,
      ),
      await lossCard(
        'Loss by the reading’s error',
        'Error (dB)',
        'Above 0, the link was worse than the sender believed.',
        knowledge.lossByError,
      ),
    ]),
    sideBySide([await errorCard(result), stretch]),
  ];
}

function tilesOf({ knowledge, routeStretch, overhead, messages }: PacketRunResult): Content {
  const { unicasts, meanAgeSeconds, gainErrorDb, gainBiasDb, blind } = knowledge;
  const tiles = [
    gainErrorDb !== null &&
      tile('Reading error', `${fixed(gainErrorDb, 1)} dB`, 'root mean square', `mean ${fixed(gainBiasDb, 1)} dB`),
    unicasts > 0 &&
      tile(
        'Reading age',
        durationOf(meanAgeSeconds),
        `the mean, behind ${plural(unicasts, 'unicast')}`,
        `${whole(blind.unicasts)} more had no reading`,
      ),
    messages.delivered > 0 && [
      tile(
        'Route stretch',
        fixed(routeStretch.mean, 2),
        'times the best path’s cost',
        `90% within ${fixed(routeStretch.p90, 2)}`,
      ),
      tile('Airtime', durationOf(overhead.airtimePerDeliverySeconds), 'a delivery', 'all frames, acknowledgements too'),
    ],
  ];
  return tiles.some(Boolean) && html`<dl class="tiles">${tiles}</dl>`;
}

async function historyCard(result: PacketRunResult): Promise<Content> {
  const nameOf = nodeNames(result.perNode.map(({ id }) => id));
  const sections: Html[] = [];
  for (const history of result.knowledge.histories) {
    const name = `${nameOf(history.from)} → ${nameOf(history.to)}`;
    const chart = await responsiveChart(`Belief beside truth: ${name}`, 'full', (pixels) =>
      beliefChart(result, history, pixels),
    );
    const opening = sections.length === 0 && html` open`;
    sections.push(
      html`<details name="link"${opening}><summary><b>${name}</b>: ${summaryOf(history)}</summary>${chart}</details>`,
    );
  }
  const choice = result.scenario.measure.links
    ? ''
    : ' These are the most misjudged links; measure.links chooses others.';
  const caption = `What a sender had last read of its addressee, and the truth, which is drawn at 400 steps. A frame stands at the power that it met.${choice}`;
  return sections.length > 0 && card('Belief beside truth', caption, [legendOf(BELIEF_LEGEND), sections]);
}

function summaryOf({ frames, isWhole }: LinkHistory): string {
  const lost = frames.filter(([, , , arrived]) => !arrived).length;
  return `${whole(lost)} of ${plural(frames.length, 'frame')} lost${isWhole ? '' : ' while it was most misjudged'}`;
}

async function mapCard(result: PacketRunResult, layout: SavedLayout, limits: MapLimits): Promise<Html> {
  const addresses = new Map(layout.nodes.map(({ id }, node) => [id, node]));
  const links = result.knowledge.links.slice(0, MAPPED_LINKS).map(({ from, to, unicasts, gainErrorDb }) => ({
    from: addresses.get(from) as number,
    to: addresses.get(to) as number,
    weight: unicasts * (gainErrorDb ?? 0) ** 2,
    gainErrorDb,
  }));
  const values: (number | null)[] = layout.nodes.map(() => null);
  for (const { from, gainErrorDb } of links) values[from] ??= gainErrorDb;
  const overlay = {
    title: 'The sender’s error (dB, RMS)',
    values,
    format: '.3~r',
    routes: links,
    routeColour: COLOURS.vermilion,
  };
  const caption = [
    `The ${plural(links.length, 'link')} with the largest sum of squared errors, wider for more. A sender has the colour of its worst.`,
    mapNotes(result, layout, limits, ' Opposite edges meet, and links across them are not drawn.'),
  ];
  const title = 'The most misjudged links';
  return card(
    title,
    caption,
    await responsiveChart(`A map: ${title}`, 'half', mapChart(result, layout, overlay, limits)),
  );
}

function linkTable({ links }: PacketKnowledge): Content {
  const nameOf = nodeNames(links.flatMap(({ from, to }) => [from, to]));
  return tableCard({
    title: 'Their figures',
    caption: 'A lasting offset of the chip shows in the mean error.',
    headings: ['Link', 'Unicasts', 'Age', 'Error (dB, RMS)', 'Mean error', 'Lost'],
    rows: links
      .slice(0, TABLED_LINKS)
      .map(({ from, to, unicasts, meanAgeSeconds, gainErrorDb, gainBiasDb, lossRatio }) => [
        `${nameOf(from)} → ${nameOf(to)}`,
        whole(unicasts),
        durationOf(meanAgeSeconds),
        fixed(gainErrorDb, 1),
        fixed(gainBiasDb, 1),
        percentage(lossRatio, 0),
      ]),
  });
}

async function lossCard(title: string, axis: string, caption: string, bins: AuditBin[]): Promise<Html> {
  const bound = (value: number): string => String(value).replace('-', '−');
  const values = bins.map(({ from, until, unicasts, lossRatio }) => ({
    range:
      from === null
        ? `below ${bound(until as number)}`
        : until === null
          ? `${bound(from)} up`
          : `${bound(from)} to ${bound(until)}`,
    lost: 100 * (lossRatio ?? 0),
    count: `of ${whole(unicasts)}`,
  }));
  const spec: LayeredSpec = {
    data: { values },
    encoding: {
      y: { field: 'range', type: 'ordinal', sort: null, title: axis },
      x: {
        field: 'lost',
        type: 'quantitative',
        title: 'Unicasts lost (%)',
        scale: { domain: [0, 120] },
        axis: { values: [0, 25, 50, 75, 100] },
      },
    },
    layer: [
      { mark: { type: 'bar', color: COLOURS.vermilion, opacity: 0.8 } },
      { mark: { type: 'text', align: 'left', dx: 4, color: COLOURS.grey }, encoding: { text: { field: 'count' } } },
    ],
  };
  return card(title, `${caption} Collisions count as losses too.`, await responsiveChart(title, 'half', () => spec));
}

/** The mean of each window's value, weighted by its count, over a few windows at a time. */
function joinedMeans(
  result: PacketRunResult,
  windows: [count: number, value: number | null][],
): TimelineSeries['points'] {
  return joinedPoints(
    result,
    windows.map(([count, value]) => (value === null ? [0, 0] : [count, count * value])),
    MOST_POINTS,
  ).points;
}

async function errorCard(result: PacketRunResult): Promise<Html> {
  const { timeline, gainErrorDb: mean } = result.knowledge;
  const squares = joinedMeans(
    result,
    timeline.map(({ unicasts, gainErrorDb }) => [unicasts, gainErrorDb && gainErrorDb ** 2]),
  );
  const points = squares.map(({ slot, value }) => ({ slot, value: value && Math.sqrt(value) }));
  const [title, series] = ['Reading error over time', { title: 'Error (dB, RMS)', points, mean, isInSeconds: true }];
  const chart = await responsiveChart(title, 'half', (pixels) => timelineChart(result, series, pixels));
  return card(
    title,
    'The reading behind each unicast, less the true power. The dashed level is the whole run’s.',
    chart,
  );
}

async function stretchCard(result: PacketRunResult): Promise<Content> {
  const { timeline, mean, messages, whyNull } = result.routeStretch;
  const title = 'Route stretch over time';
  if (result.messages.generated === 0) return null;
  if (mean === null) return card(title, '', emptyNote(`There is none: ${whyNull}.`));
  const points = joinedMeans(
    result,
    timeline.map(({ messages, mean }) => [messages, mean]),
  );
  const series = { title: 'Stretch', points, mean, isInSeconds: true };
  const caption = `The cost of a message’s path over that of the best. Mean ${significant(mean, 3)}, from ${whole(messages)} of ${whole(result.messages.delivered)} delivered messages.`;
  return card(title, caption, await responsiveChart(title, 'half', (pixels) => timelineChart(result, series, pixels)));
}
