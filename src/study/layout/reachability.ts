/** Who can reach whom, where some nodes do not relay or the messages are for sinks. */

import { squaredLength } from '../../math/plane.js';
import { graphWithin, type Reach } from '../../scenario/plan/split-network.js';
import { listedGraph, type ZoneGraph } from '../../scenario/plan/zone-graph.js';
import type { Site } from '../../truth/world/site.js';

type Pair = [number, number];
type Field = Pick<Site, 'x' | 'y' | 'period'>;

/** What links two nodes: their distance, or a measurement in both directions. */
export type Links = Reach | { pairs: Pair[] };

export interface Roles {
  /** By address. */
  isRelay: readonly boolean[];
  sinks: readonly number[];
}

export interface Reachability extends ZoneGraph {
  /** The nodes that reach no sink, or without sinks those outside the largest part that relays hold together. */
  cutOff: number[];
}

/** The parts go by links alone, as in a run's warning of a split. Who is cut off goes by the parts that relays make. */
export function reachabilityOf(links: Links, field: Field, { isRelay, sinks }: Roles): Reachability {
  const nodes = [...isRelay.keys()];
  const whole = graphOf(links, field);
  const leaves = nodes.filter((node) => !isRelay[node]);
  const core = leaves.length > 0 ? graphOf(amongRelays(links, isRelay), field) : whole;
  const beside = neighboursOf(leaves, links, field);
  const partsOf = (node: number): number[] =>
    (beside.get(node) ?? [node]).filter((one) => isRelay[one]).map((relay) => core.partOf[relay]);
  if (sinks.length === 0) {
    const { partOf } = leaves.length > 0 ? withLeaves(core, partsOf) : whole;
    return { ...whole, cutOff: nodes.filter((node) => partOf[node] !== 0) };
  }

  const [served, isSink] = [new Set(sinks.flatMap(partsOf)), new Set(sinks)];
  const reachesSink = (node: number): boolean =>
    [node, ...(beside.get(node) ?? [])].some((one) => isSink.has(one)) ||
    partsOf(node).some((part) => served.has(part));
  return { ...whole, cutOff: nodes.filter((node) => !reachesSink(node)) };
}

export function isWithinReach({ range, byPair }: Reach, { x, y, period }: Field, one: number, other: number): boolean {
  const squared = squaredLength(x[one] - x[other], y[one] - y[other], period);
  if (squared > (byPair?.longest ?? range) ** 2) return false;
  const ownRange = byPair?.rangeOf(one, other) ?? range;
  return ownRange > 0 && squared <= ownRange ** 2;
}

function graphOf(links: Links, field: Field): ZoneGraph {
  return 'pairs' in links ? listedGraph(field.x.length, links.pairs) : graphWithin(links, field, field.period);
}

function amongRelays(links: Links, isRelay: Roles['isRelay']): Links {
  if ('pairs' in links) return { pairs: links.pairs.filter((pair) => pair.every((node) => isRelay[node])) };
  const { range, byPair } = links;
  const rangeOf = (one: number, other: number): number =>
    isRelay[one] && isRelay[other] ? (byPair?.rangeOf(one, other) ?? range) : 0;
  return { ...links, byPair: { rangeOf, longest: byPair?.longest ?? range } };
}

function neighboursOf(nodes: number[], links: Links, field: Field): Map<number, number[]> {
  const beside = new Map(nodes.map((node): [number, number[]] => [node, []]));
  if ('pairs' in links) {
    for (const [one, other] of links.pairs) {
      beside.get(one)?.push(other);
      beside.get(other)?.push(one);
    }
    return beside;
  }
  for (const [node, found] of beside)
    for (let other = 0; other < field.x.length; other++)
      if (other !== node && isWithinReach(links, field, node, other)) found.push(other);
  return beside;
}

/** Parts are numbered largest first, so each node joins the lowest of its own. */
function withLeaves({ partOf }: ZoneGraph, partsOf: (node: number) => number[]): ZoneGraph {
  const memberOf = new Map(Array.from(partOf, (part, node) => [part, node]));
  const pairs = [...partOf.keys()].flatMap((node): Pair[] => {
    const [part] = partsOf(node).sort((one, other) => one - other);
    return part === undefined ? [] : [[node, memberOf.get(part) as number]];
  });
  return listedGraph(partOf.length, pairs);
}
