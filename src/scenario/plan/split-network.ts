/** A network that falls into parts, between which no message can pass. */

import { excerpt } from '../../files/input/lines.js';
import type { Layout } from '../../files/layouts/layout.js';
import { without } from '../../files/layouts/strays.js';
import { counted, grouped } from '../../files/output/counts.js';
import { createMobility } from '../../truth/world/mobility/create-mobility.js';
import type { Site } from '../../truth/world/site.js';
import type { FilledScenario } from '../schema.js';
import type { Journey } from './plan-traffic.js';
import { MOST_SHADOWED_NODES, type ShadowedGap, shadowedGraph } from './shadowed-graph.js';
import { withoutStrays } from './site-footprint.js';
import { joiningLinks, type ZoneGraph, zoneGraph } from './zone-graph.js';

/** How far a radio links two nodes. */
export interface Reach {
  range: number;
  /** What sets the range, as in "the zone radius". */
  limit: string;
  /** What lets a few frames go further, as in "fading". */
  blur?: string;
  /** Present where each link's drawn shadow counts: no luck makes it act as shorter than this share of its length. */
  leastShare?: number;
  /** On a packet radio: how far a link's mean power lies above the least at which 99 frames in 100 arrive. */
  marginDbAt?(metres: number, one?: number, other?: number): number;
  /** Where nodes differ: the range between two of them, 0 if they cannot hear each other, and the most that it can be. */
  byPair?: { rangeOf(one: number, other: number): number; longest: number };
  /** The settings that make links this long work, as in "--set routing.zoneRadius=20"; none if no real radio could. */
  settingsFor(range: number, one?: number, other?: number): string | undefined;
}

const NAMED = 3;
/** When moving nodes are looked at, as shares of the run. */
const MOMENTS = [0, 0.25, 0.5, 0.75, 1];
/** With this many neighbours on average, one node in 500 million has none. */
const SURELY_JOINED_NEIGHBOURS = 20;
/** A random layout leaves a few nodes out by its nature. */
const LEAST_RANDOM_SHARE = 0.9;

export function nameOfJourney({ source, ends }: Journey, ids: readonly string[]): string {
  return `${excerpt(ids[source])} → ${ends.length > 1 ? 'any sink' : excerpt(ids[ends[0]])}`;
}

/** Up to two digits, and a little above, so that a link of that length lies within it. */
export function roundedUp(value: number): number {
  const step = 10 ** (Math.floor(Math.log10(value)) - 1);
  return Number((Math.ceil((1.001 * value) / step) * step).toPrecision(2));
}

/** `nodes` gives the address of each position, where some are left out. */
export function graphWithin(
  { range, byPair }: Reach,
  positions: Pick<Layout, 'x' | 'y'>,
  period: number,
  nodes?: readonly number[],
): ZoneGraph {
  if (!byPair) return zoneGraph(positions, range, period);
  return zoneGraph(positions, byPair.longest, period, (one, other) =>
    byPair.rangeOf(nodes?.[one] ?? one, nodes?.[other] ?? other),
  );
}

/** Nothing for a network that is in one piece at some moment of the run. Strays have a warning of their own. */
export function splitWarning(
  scenario: FilledScenario,
  site: Site,
  flows: readonly Journey[],
  reach: Reach,
  isMeantToSplit = false,
): string | undefined {
  const isRandom = site.format === 'poisson';
  if (isRandom && !reach.byPair && Math.PI * reach.range ** 2 * site.density > SURELY_JOINED_NEIGHBOURS)
    return undefined;
  const ends = new Set([...flows.map(({ source }) => source), ...[...new Set(flows.map(({ ends }) => ends))].flat()]);
  const ignored = (site.strays ?? []).filter((node) => !ends.has(node));
  const nodes = without([...site.ids.keys()], ignored);
  const placeOf = new Map(nodes.map((node, place) => [node, place]));
  const isStatic = scenario.mobility.model === 'static';
  const { range, leastShare = 0 } = reach;
  const isShadowed = reach.leastShare !== undefined && !reach.byPair && nodes.length <= MOST_SHADOWED_NODES;

  const moments = [];
  for (const share of isStatic ? [0] : MOMENTS) {
    const slot = Math.round(share * (scenario.warmupSlots + scenario.slots));
    const positions = withoutStrays(positionsIn(scenario, site, slot), ignored);
    const graph: ZoneGraph & { widest?: ShadowedGap } = isShadowed
      ? shadowedGraph(scenario, site, nodes, slot, { range, leastShare })
      : graphWithin(reach, positions, site.period, nodes);
    if (graph.partSizes.length === 1) return undefined;
    moments.push({ positions, ...graph });
  }
  const isApart = (partOf: Int32Array, { source, ends }: Journey): boolean =>
    ends.every((end) => partOf[placeOf.get(source) ?? 0] !== partOf[placeOf.get(end) ?? 0]);
  const graphs = moments.map(({ partOf }) => partOf);
  const cut = flows.filter((flow) => graphs.every((partOf) => isApart(partOf, flow)));
  const [{ positions, partOf, partSizes, widest }] = moments;
  if ((isMeantToSplit || flows.some(({ ends }) => ends.length > 1)) && cut.length === 0) return undefined;
  if (isRandom && cut.length === 0 && partSizes[0] >= LEAST_RANDOM_SHARE * nodes.length) return undefined;

  const lengthOf = (length: number): string => `${Number(length.toPrecision(3))}${reach.marginDbAt ? ' m' : ''}`;
  const outside = nodes.filter((_, place) => partOf[place] !== 0).map((node) => excerpt(site.ids[node]));
  const parts = `${grouped(partSizes.length)} parts at ${reach.limit} of ${lengthOf(reach.range)}${reach.byPair ? ", or what the nodes' own radios make of it" : ''}`;
  const largest = `the largest has ${grouped(partSizes[0])} of ${counted(nodes.length, 'node')}, and lacks ${someOf(outside)}`;
  const loss = lossOf(scenario, site, flows, cut, partSizes, isShadowed ? fadingOf(scenario) : reach.blur);
  const { from, to, length } = widest ?? joiningLinks(positions, partOf, site.period)[0];
  const width = widest
    ? `${lengthOf(widest.metres)} with a shadow of ${widest.shadowDb.toFixed(1)} dB`
    : lengthOf(length);
  const gap = `The widest gap is ${width}, from ${excerpt(site.ids[nodes[from]])} to ${excerpt(site.ids[nodes[to]])}`;
  const settings = reach.settingsFor(roundedUp(length), nodes[from], nodes[to]);
  const cure =
    settings === undefined
      ? 'No usual power crosses it: add nodes there, or check channel.alpha and the radio'
      : `Join the parts with ${settings}`;
  return `the network ${isStatic ? 'falls into' : 'starts in'} ${parts}${isStatic ? '' : ', and stays split'}: ${largest}. ${loss}${gap}. ${cure}`;
}

const fadingOf = ({ channel }: FilledScenario): string | undefined =>
  channel.fading.model === 'none' ? undefined : 'fading';

function positionsIn(scenario: FilledScenario, site: Site, slot: number): Pick<Layout, 'x' | 'y'> {
  const move = createMobility(scenario, site);
  const [x, y] = [site.x.slice(), site.y.slice()];
  const position = { x: 0, y: 0 };
  for (const node of x.keys()) {
    move(node, slot, position);
    [x[node], y[node]] = [position.x, position.y];
  }
  return { x, y };
}

/** What the split costs the traffic, as a sentence. */
function lossOf(
  { traffic, mobility }: FilledScenario,
  { ids }: Site,
  flows: readonly Journey[],
  cut: Journey[],
  partSizes: number[],
  blur: string | undefined,
): string {
  if (traffic.model === 'none') return '';
  const unless = [
    ...(blur ? [`${blur} lifts a link`] : []),
    ...(mobility.model === 'static' ? [] : ['nodes carry them']),
  ];
  const cannot = unless.length > 0 ? `cannot arrive unless ${unless.join(' or ')}` : 'cannot arrive';
  if (flows.length > 0) {
    if (cut.length === 0) return 'No flow is cut off. ';
    const named = cut.map((flow) => nameOfJourney(flow, ids));
    return `The messages of ${grouped(cut.length)} of ${counted(flows.length, 'flow')} ${cannot}: ${someOf(named)}. `;
  }
  const pairsIn = (size: number): number => size * (size - 1);
  const joined = partSizes.reduce((sum, size) => sum + pairsIn(size), 0);
  const share = 1 - joined / pairsIn(partSizes.reduce((sum, size) => sum + size));
  return `Messages between ${Number((100 * share).toPrecision(2))}% of the pairs of nodes ${cannot}. `;
}

export function someOf(names: string[]): string {
  return names.slice(0, NAMED).join(', ') + (names.length > NAMED ? ` and ${grouped(names.length - NAMED)} more` : '');
}
