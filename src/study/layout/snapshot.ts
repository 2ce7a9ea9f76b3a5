import { InputError } from '../../errors.js';
import type { Equipment, Movement } from '../../files/layouts/layout.js';
import { positionAt } from '../../files/layouts/position-at.js';
import type { Point } from '../../math/plane.js';
import { isPacketRadio } from '../../radios/catalogue.js';
import { NEEDS_POSITIONS } from '../../scenario/check-links.js';
import { parseScenario } from '../../scenario/parse-scenario.js';
import { relaysOf } from '../../scenario/plan/packet/relays.js';
import { layOut } from '../../scenario/plan/plan.js';
import { planTraffic } from '../../scenario/plan/plan-traffic.js';
import type { FilledScenario, Scenario, ScenarioInput } from '../../scenario/schema.js';
import { heardLinksOf, type LinkSchedule } from '../../truth/world/link-schedule.js';
import { createMobility } from '../../truth/world/mobility/create-mobility.js';
import type { Site } from '../../truth/world/site.js';
import { type Links, type Reachability, type Roles, reachabilityOf } from './reachability.js';

export interface LayoutNode extends Point, Equipment {
  id: string;
}

/** A scenario's nodes at one moment, and the links that a run would give them. */
export interface Snapshot extends Reachability, Roles {
  scenario: FilledScenario;
  site: Site;
  atSeconds: number;
  nodes: LayoutNode[];
  positions: Pick<Site, 'x' | 'y'>;
  /** On the ideal radio, generated and listed nodes are in the scenario's own unit of length. */
  isInMetres: boolean;
  zoneRadius: number;
  links: Links;
  /** Why the scenario's sinks are left out. */
  trafficWarning?: string;
  /** The trace, unless the scenario sets it aside. */
  movement?: Movement;
}

/** `atSeconds` counts from the run's first slot. Without it, nodes of a random mobility model stand at home. */
export function takeSnapshot(input: Scenario | ScenarioInput, atSeconds?: number): Snapshot {
  if (atSeconds !== undefined && !(atSeconds >= 0 && Number.isFinite(atSeconds))) {
    throw new InputError(`the time must be a number of seconds from 0 up, not ${atSeconds}`);
  }
  const laidOut = layOut(parseScenario(input));
  const { side, scenario, site, network, place } = laidOut;
  if (site.isGraphLayout)
    throw new InputError(`a layout ${NEEDS_POSITIONS}. The report of a run draws the links as a graph`);
  const move = moverOf(scenario, site, side.lastSlot, atSeconds);
  const nodes = site.ids.map((id, node) => {
    const position = { x: site.x[node], y: site.y[node] };
    move?.(node, position);
    return { id, ...position, ...site.equipment?.[node] };
  });
  const positions = { x: Float64Array.from(nodes, ({ x }) => x), y: Float64Array.from(nodes, ({ y }) => y) };
  const links = site.links ? { pairs: twoWayPairsOf(site.links) } : side.reachOf(laidOut);
  const isRelay = isPacketRadio(scenario.radio) ? relaysOf(scenario, site, place) : nodes.map(() => true);
  const { sinks, trafficWarning } = sinksOf(laidOut);
  return {
    scenario,
    site,
    atSeconds: atSeconds ?? 0,
    nodes,
    positions,
    isInMetres: side.isInMetres(site),
    zoneRadius: network.zoneRadius,
    links,
    movement: scenario.mobility.model === 'trace' ? site.movement : undefined,
    isRelay,
    sinks,
    trafficWarning,
    ...reachabilityOf(links, { ...positions, period: site.period }, { isRelay, sinks }),
  };
}

/** Traffic that names a missing node stops a run, but the layout is where one looks the names up. */
function sinksOf({
  scenario,
  site,
  place,
  side,
}: ReturnType<typeof layOut>): Pick<Snapshot, 'sinks' | 'trafficWarning'> {
  try {
    return { sinks: planTraffic(scenario, site, place, side.takesSeveralEnds).sinks };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { sinks: [], trafficWarning: `the traffic is left out: ${error.message}` };
  }
}

function twoWayPairsOf(links: LinkSchedule): [number, number][] {
  const heard = heardLinksOf(links);
  const names = new Set(heard.map(String));
  return heard.filter(([from, to]) => from < to && names.has(String([to, from])));
}

function moverOf(
  scenario: FilledScenario,
  site: Site,
  lastSlot: number,
  seconds?: number,
): ((node: number, position: Point) => void) | undefined {
  const { mobility, slotSeconds } = scenario;
  const { movement } = site;
  // A trace has its own clock, so the time need not fall on a slot.
  if (mobility.model === 'trace' && movement) {
    return (node, position) => positionAt(movement, node, mobility.startSeconds + (seconds ?? 0), position);
  }
  if (seconds === undefined || mobility.model === 'static') return undefined;
  const slot = Math.round(seconds / slotSeconds);
  if (slot > lastSlot) throw new InputError(`${seconds} s is past slot ${lastSlot}, the last that a run can have`);
  const move = createMobility(scenario, site);
  return (node, position) => move(node, slot, position);
}
