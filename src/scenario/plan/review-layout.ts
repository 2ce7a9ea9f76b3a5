/** Where a layout and the settings do not fit each other. Each warning gives settings that end it. */

import type { Network } from '../../contracts/agent/agent.js';
import { groundOf } from '../../files/layouts/ground.js';
import { moves, positionsAt } from '../../files/layouts/position-at.js';
import { grouped } from '../../files/output/counts.js';
import { fromDecibels, toDecibels } from '../../math/radio.js';
import { isPacketRadio } from '../../radios/catalogue.js';
import type { Site } from '../../truth/world/site.js';
import type { FilledScenario } from '../schema.js';
import { packetReach } from './packet/packet-reach.js';
import { withoutStrays } from './site-ground.js';
import { type Flow, flowsOf, type Reach, roundedUp, splitWarning } from './split-network.js';

const SLIVER_SHARE = 0.1;
/** Beyond this, a longer slot is the way through a trace. */
const MAX_ADVISED_SLOTS = 10_000_000;
const MOST_AREA_CHANGE = 1.5;
const FAINT_SNR_DB = -40;
/** This far below its threshold, Rayleigh fading lets one beacon in 22,000 through; this far above, nine in ten. */
const FADING_MARGIN_DB = 10;

const short = (value: number): number => Number(value.toPrecision(3));

export function layoutWarnings(
  scenario: FilledScenario,
  site: Site,
  network: Network,
  listed: readonly Flow[],
  sink?: number,
): string[] {
  const flows = flowsOf(site, listed, sink);
  const split = (): string | undefined => splitWarning(scenario, site, flows, reachOf(scenario, network));
  const linkWarnings = isPacketRadio(scenario.radio)
    ? [split()]
    : [torusWarning(site, network), faintWarning(scenario, network) ?? split()];
  return [...linkWarnings, sliverWarning(scenario, site), roamingWarning(scenario, site)].filter(
    (warning) => warning !== undefined,
  );
}

export function reachOf(scenario: FilledScenario, network: Network): Reach {
  return isPacketRadio(scenario.radio) ? packetReach(scenario, scenario.radio, network) : idealReach(scenario, network);
}

function torusWarning({ period, density }: Site, { zoneRadius }: Network): string | undefined {
  if (2 * zoneRadius <= period) return undefined;
  const meanNodes = roundedUp(4 * zoneRadius ** 2 * density);
  return `the zone is wider than the torus, so it holds too few nodes: --set topology.poisson.meanNodes=${meanNodes}`;
}

function snrDbAt(distance: number, { alpha, noisePower }: Network): number {
  return toDecibels(distance ** -alpha / noisePower);
}

/** The power at which beacons carry that far, or nothing if they do already. */
function powerSettings({ channel }: FilledScenario, network: Network, distance: number): string[] {
  const lackDb = toDecibels(network.headerSinr) + FADING_MARGIN_DB - snrDbAt(distance, network);
  if (!(lackDb > 0)) return [];
  const { linkBudget, snrDb } = channel;
  const [key, levelDb] = linkBudget ? ['linkBudget.txPowerDbm', linkBudget.txPowerDbm] : ['snrDb', snrDb ?? 0];
  return [`--set channel.${key}=${Math.ceil((levelDb ?? 0) + lackDb)}`];
}

function faintWarning(scenario: FilledScenario, network: Network): string | undefined {
  const spacing = Math.min(network.zoneRadius, network.density ** -0.5);
  const snrDb = snrDbAt(spacing, network);
  const [power] = powerSettings(scenario, network, spacing);
  if (snrDb >= FAINT_SNR_DB || !power) return undefined;
  const cause = scenario.channel.linkBudget ? 'The link budget is too small' : 'channel.snrDb holds at distance 1';
  return `a neighbour ${short(spacing)} away has an SNR of ${grouped(snrDb)} dB, so little will be heard. ${cause}: ${power}`;
}

/** A node routes to those in its zone whose beacons it hears. */
function idealReach(scenario: FilledScenario, network: Network): Reach {
  const { zoneRadius, headerSinr, noisePower, alpha } = network;
  const heardRange = (fromDecibels(FADING_MARGIN_DB) / (headerSinr * noisePower)) ** (1 / alpha);
  const isNoisy = heardRange < zoneRadius && scenario.knowledge.mode !== 'ideal';
  return {
    range: isNoisy ? heardRange : zoneRadius,
    limit: isNoisy ? "the beacons' range" : 'the zone radius',
    settingsFor: (range) =>
      [
        ...(range > zoneRadius ? [`--set routing.zoneRadius=${range}`] : []),
        ...powerSettings(scenario, network, range),
      ].join(' '),
  };
}

function sliverWarning(
  { mobility, radio, slots, warmupSlots, slotSeconds }: FilledScenario,
  { movement }: Site,
): string | undefined {
  if (mobility.model !== 'trace' || !movement) return undefined;
  const { durationSeconds, loops, tracks } = movement;
  const runSeconds = (warmupSlots + slots) * slotSeconds;
  // A log may keep a clock that starts long before its first record.
  const firstSeconds = loops
    ? 0
    : tracks.filter(moves).reduce((first, { timesSeconds }) => Math.min(first, timesSeconds[0]), durationSeconds);
  const spanSeconds = durationSeconds - firstSeconds;
  const endSeconds = Math.min(mobility.startSeconds + runSeconds, durationSeconds);
  const coveredSeconds = loops ? runSeconds : Math.max(0, endSeconds - Math.max(mobility.startSeconds, firstSeconds));
  if (coveredSeconds >= SLIVER_SHARE * spanSeconds) return undefined;
  const isTooLong = spanSeconds / slotSeconds > MAX_ADVISED_SLOTS && !isPacketRadio(radio);
  const length = isTooLong
    ? `slots=${slots} --set slotSeconds=${roundedUp(spanSeconds / slots)}`
    : `seconds=${roundedUp(spanSeconds)}`;
  const start = mobility.startSeconds === firstSeconds ? '' : ` --set mobility.startSeconds=${firstSeconds}`;
  return `the run covers only ${short(coveredSeconds)} s of the trace's ${short(spanSeconds)} s. Choose another part with mobility.startSeconds, or run it all with --set ${length}${start}`;
}

function roamingWarning(scenario: FilledScenario, site: Site): string | undefined {
  if (scenario.topology.area !== undefined || site.isCovered) return undefined;
  const roamed = roamedArea(scenario, site);
  if (Math.max(roamed / site.area, site.area / roamed) <= MOST_AREA_CHANGE) return undefined;
  return `the nodes start on an area of ${short(site.area)} and go on to cover ${short(roamed)}, but ADORP, eeR and the zone go by the first. To go by the second: --set topology.area=${short(roamed)}`;
}

/** Waypoints fill the layout's bounds. A trace is looked at a few times along the run. */
function roamedArea(
  { mobility, slots, warmupSlots, slotSeconds }: FilledScenario,
  { area, bounds, movement, strays = [] }: Site,
): number {
  if (mobility.model === 'waypoint') return Math.max(area, (bounds.right - bounds.left) * (bounds.top - bounds.bottom));
  if (mobility.model !== 'trace' || !movement) return area;
  const areaAt = (share: number): number => {
    const positions = positionsAt(movement, mobility.startSeconds + (warmupSlots + share * slots) * slotSeconds);
    return groundOf(withoutStrays(positions, strays)).area;
  };
  return (areaAt(1 / 6) + areaAt(1 / 2) + areaAt(5 / 6)) / 3;
}
