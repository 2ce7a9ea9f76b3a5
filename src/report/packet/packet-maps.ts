import type { PacketRunResult } from '../../measure/result.js';
import type { SavedLayout } from '../../runtime/run-folder.js';
import { responsiveChart } from '../chart.js';
import { whole } from '../format.js';
import type { Content, Html } from '../html.js';
import { card, legendOf, sideBySide } from '../page.js';
import { type MapLimits, type MapOverlay, mapChart, mapNotes } from '../run/map-chart.js';
import { COLOURS } from '../theme.js';

type Mark = [sample: string, meaning: string];

const OUTLINE = `fill="none" stroke="${COLOURS.ink}"`;
const MARKS = {
  sink: [`<path d="M5 1h12v12H5z" ${OUTLINE}/>`, 'a destination'],
  silent: [`<circle cx="11" cy="7" r="4" fill="none" stroke="${COLOURS.grey}"/>`, 'made no message'],
  down: [`<path d="M7 3l8 8m0-8l-8 8" stroke-width="2.4" ${OUTLINE}/>`, 'crashed, and down at the end'],
  restarted: [`<circle cx="11" cy="7" r="6" ${OUTLINE}/>`, 'crashed and restarted'],
} satisfies Record<string, Mark>;

interface Subject {
  title: string;
  caption: Content;
  overlay: MapOverlay;
  marks?: (Mark | false)[];
}

export async function mapCards(result: PacketRunResult, layout: SavedLayout, limits: MapLimits): Promise<Html> {
  const power = result.perNode.map(({ isDown, seconds }) => (isDown ? 'down' : seconds.off > 0 ? 'restarted' : 'up'));
  const crashes = (['down', 'restarted'] as const).map((state) => power.includes(state) && MARKS[state]);
  const cardOf = async ({ title, caption, overlay, marks = [] }: Subject, notes?: Content): Promise<Html> => {
    const chart = mapChart(result, layout, { ...overlay, power }, limits);
    const legend = legendOf([...marks, ...crashes].filter((mark) => mark !== false));
    return card(title, [caption, notes], [legend, await responsiveChart(`A map: ${title}`, 'half', chart)]);
  };
  const first = result.messages.generated > 0 ? routesOf(result, limits) : receptionsOf(result);
  return sideBySide([await cardOf(first, notesOn(result, layout, limits)), await cardOf(energyOf(result))]);
}

function notesOn(result: PacketRunResult, layout: SavedLayout, limits: MapLimits): Content {
  const { isGraphLayout, links = [] } = layout;
  return [
    isGraphLayout && ' The nodes have no positions: this is a graph of their measured links, in grey.',
    isGraphLayout && links.length > limits.lines && ` Only ${whole(limits.lines)} of those are drawn.`,
    mapNotes(result, layout, limits, ' Opposite edges meet, and hops across them are not drawn.'),
  ];
}

function routesOf(result: PacketRunResult, limits: MapLimits): Subject {
  const {
    perNode,
    routes,
    flows,
    scenario: { traffic },
  } = result;
  const addresses = new Map(perNode.map(({ id }, node) => [id, node]));
  const addressOf = (id: string | number): number => addresses.get(String(id)) as number;
  const ends = 'to' in traffic && traffic.to !== undefined ? [traffic.to].flat() : flows.map(({ to }) => to);
  const sinks = (result.sinks ?? (new Set(ends).size === 1 ? [ends[0]] : [])).flatMap((id) => addressOf(id) ?? []);
  const values = perNode.map(({ generated, delivered }) => (generated > 0 ? (100 * delivered) / generated : null));
  return {
    title: 'Routes and delivery',
    caption: [
      'Lines are the hops that delivered messages took, wider for more messages.',
      routes.length > limits.lines && ` These are the ${whole(limits.lines)} busiest of ${whole(routes.length)}.`,
    ],
    overlay: {
      title: 'Its own messages delivered (%)',
      values,
      notable: 'lowest',
      scale: { domain: [0, 70, 100], range: ['#a32a00', COLOURS.orange, COLOURS.blue], interpolate: 'rgb' },
      routes: routes.map(({ from, to, messages }) => ({ from: addressOf(from), to: addressOf(to), weight: messages })),
      sinks,
    },
    marks: [sinks.length > 0 && MARKS.sink, values.includes(null) && MARKS.silent],
  };
}

function receptionsOf({ perNode }: PacketRunResult): Subject {
  return {
    title: 'Frames received',
    caption: 'The data frames for each node that arrived after the warm-up.',
    overlay: { title: 'Frames', values: perNode.map(({ received }) => received) },
  };
}

function energyOf({ perNode, seconds }: PacketRunResult): Subject {
  const values = perNode.map(({ millijoules, seconds: { off } }) =>
    off < seconds ? millijoules / (seconds - off) : null,
  );
  return {
    title: 'Energy',
    caption:
      'Each radio’s mean power after the warm-up, while its node was up. Mind the scale: listening may cost as much as sending.',
    overlay: { title: 'Power (mW)', values, format: '.5~r' },
  };
}
