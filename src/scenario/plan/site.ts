import { readOnce } from '../../files/input/read-once.js';
import { footprintOf } from '../../files/layouts/footprint.js';
import type { Layout } from '../../files/layouts/layout.js';
import { setting } from '../../files/layouts/option-names.js';
import type { LayoutOptions } from '../../files/layouts/options.js';
import { positionsAt } from '../../files/layouts/position-at.js';
import { readLayout } from '../../files/layouts/read-layout.js';
import { NO_WRAP } from '../../math/plane.js';
import { purposeKey, RandomStream } from '../../math/random.js';
import { leastAndMostOf } from '../../math/sums.js';
import { createRadio, type PacketRadioSettings } from '../../radios/catalogue.js';
import type { LinkBudget } from '../../radios/radio.js';
import { heardLinksOf, type LinkSchedule } from '../../truth/world/link-schedule.js';
import type { Site } from '../../truth/world/site.js';
import { hasPositions } from '../check-links.js';
import type { Scenario } from '../schema.js';
import { graphSite } from './graph-site.js';
import { planLinks } from './plan-links.js';
import { footprintWarning, siteFootprint, withoutStrays } from './site-footprint.js';

export function buildSite(scenario: Scenario): Site {
  const settings = scenario.channel.links;
  if (!settings) return placedSite(scenario);
  const budget = scenario.channel.linkBudget as LinkBudget;
  const radio = createRadio(scenario.radio as PacketRadioSettings, budget);
  if (!hasPositions(scenario))
    return ownCopyOf(
      readOnce(settings.file, ['graph', settings, budget, scenario.radio], () =>
        graphSite(planLinks(settings, budget, radio)),
      ),
    );
  const site = placedSite(scenario);
  const { links, warnings, areGains } = readOnce(
    settings.file,
    ['links', settings, budget, scenario.radio, site.ids],
    () => planLinks(settings, budget, radio, site.ids),
  );
  const linked = { ...site, links, rangeMetres: reachOf(site, links), warnings: [...site.warnings, ...warnings] };
  return areGains ? linked : withoutListedRadios(linked);
}

/** A level that was measured holds its sender's power and both antennas, and a path's loss holds neither. */
function withoutListedRadios(site: Site): Site {
  const { equipment, equipmentWarnings = [] } = site;
  if (!equipment?.some(({ txPowerDbm, antennaGainDb }) => (txPowerDbm ?? antennaGainDb) !== undefined)) return site;
  const warning = `the measured links hold the sites' powers and antennas already, so those of the site list are not used: change them with radio.groups. Accept with ${setting({ powerColumn: 'none', gainColumn: 'none' })}`;
  return {
    ...site,
    equipment: equipment.map(({ relays }) => ({ relays })),
    equipmentWarnings: [...equipmentWarnings, warning],
  };
}

/** Runs share the tracks and links that were read. The rest may reach users, who are free to change it. */
function ownCopyOf<Shared extends Layout>(shared: Shared): Shared {
  const { ids, x, y, warnings } = shared;
  return { ...shared, ids: [...ids], x: x.slice(), y: y.slice(), warnings: [...warnings] };
}

function layoutIn(file: string, options: LayoutOptions): Layout {
  // A Cooja simulation may take its movement from a second file.
  const isOfOneFile = ({ format }: Layout): boolean => format !== 'cooja-csc';
  return ownCopyOf(readOnce(file, ['layout', options], () => readLayout(file, options), isOfOneFile));
}

/** A zone of this radius holds every measured link, with room for an error in a position. */
function reachOf({ x, y }: Site, links: LinkSchedule): number {
  const heard = [links, ...(links.otherChannels?.values() ?? [])].flatMap((schedule) => heardLinksOf(schedule));
  const lengths = heard.map(([from, to]) => Math.hypot(x[from] - x[to], y[from] - y[to]));
  return 2 * lengths.reduce((longest, length) => Math.max(longest, length), 1);
}

function placedSite({ topology, mobility, seed }: Scenario): Site {
  const { poisson, nodes = [], file, area: statedArea, ...layoutOptions } = topology;
  if (poisson) return poissonSite(poisson, seed);
  const read = file === undefined ? listedLayout(nodes) : layoutIn(file, layoutOptions);
  const startSeconds = mobility?.model === 'trace' ? mobility.startSeconds : 0;
  const layout = read.movement && startSeconds > 0 ? { ...read, ...positionsAt(read.movement, startSeconds) } : read;
  const followed = (mobility?.model ?? 'trace') === 'trace' ? layout.movement : undefined;
  // A stated area holds all the nodes, wherever they are.
  const footprint =
    statedArea === undefined
      ? siteFootprint(layout, followed)
      : { ...footprintOf(layout), area: statedArea, strays: [], isCovered: false };
  const { area, closestDistance, strays, isCovered } = footprint;
  const isAccepted = strays.length > 0 && topology.strays !== undefined;
  const warning = isAccepted ? undefined : footprintWarning(layout, footprint);
  const { x, y } = withoutStrays(layout, strays);
  const [[left, right], [bottom, top]] = [leastAndMostOf(x), leastAndMostOf(y)];
  return {
    ...layout,
    warnings: warning ? [...layout.warnings, file === undefined ? warning : `${file}: ${warning}`] : layout.warnings,
    area,
    closestDistance,
    density: x.length / area,
    period: NO_WRAP,
    bounds: { left, right, bottom, top },
    ...(strays.length > 0 && { strays }),
    ...(isCovered && { isCovered }),
  };
}

function listedLayout(nodes: NonNullable<Scenario['topology']['nodes']>): Layout {
  const [x, y] = [Float64Array.from(nodes, ({ x }) => x), Float64Array.from(nodes, ({ y }) => y)];
  const equipment = nodes.map(({ id, x, y, agent, stack, ...own }) => own);
  const isEquipped = equipment.some((own) => Object.keys(own).length > 0);
  return {
    format: 'listed',
    ids: nodes.map(({ id }) => String(id)),
    x,
    y,
    ...(isEquipped && { equipment }),
    warnings: [],
  };
}

function poissonSite(
  { meanNodes, density, wrap, exactCount }: NonNullable<Scenario['topology']['poisson']>,
  seed: number,
): Site {
  const area = meanNodes / density;
  const side = Math.sqrt(area);
  const count = exactCount ? Math.round(meanNodes) : Math.max(1, poissonCount(meanNodes, seed));
  const coordinates = (axis: string): Float64Array => {
    const stream = new RandomStream(purposeKey(seed, `layout ${axis}`));
    return Float64Array.from({ length: count }, () => side * stream.uniform());
  };
  const ids = Array.from({ length: count }, (_, address) => String(address));
  const bounds = { left: 0, right: side, bottom: 0, top: side };
  const period = wrap ? side : NO_WRAP;
  return {
    format: 'poisson',
    ids,
    x: coordinates('x'),
    y: coordinates('y'),
    warnings: [],
    area,
    density,
    period,
    bounds,
  };
}

/** The number of unit-exponential gaps that fit into `mean`. */
function poissonCount(mean: number, seed: number): number {
  const stream = new RandomStream(purposeKey(seed, 'layout count'));
  let count = 0;
  for (let used = stream.exponential(); used < mean; used += stream.exponential()) count++;
  return count;
}
