/** Where the ideal radio's settings do not fit the layout or the run. Each warning gives settings that end it. */

import type { Network } from '../../../contracts/agent/agent.js';
import { grouped } from '../../../files/output/counts.js';
import { type FadingLaw, memorySlots } from '../../../math/fading-law.js';
import { fromDecibels, toDecibels } from '../../../math/radio.js';
import type { Site } from '../../../truth/world/site.js';
import type { FilledScenario } from '../../schema.js';
import { fadingLawOf } from '../channel-laws.js';
import type { Journey } from '../plan-traffic.js';
import { short } from '../review.js';
import { channelWarnings, standsStill } from '../review-channel.js';
import { roamingWarning, sliverWarning } from '../review-layout.js';
import type { LaidOut } from '../side.js';
import { type Reach, roundedUp, splitWarning } from '../split-network.js';

/** The interval's ten batches should each span three coherence times. */
const LEAST_COHERENCE_TIMES = 30;
const MAX_ADVISED_SLOTS = 10_000_000;
const FAINT_SNR_DB = -40;
/** This far below its threshold, Rayleigh fading lets one beacon in 22,000 through; this far above, nine in ten. */
const FADING_MARGIN_DB = 10;

export function reviewIdeal(
  { stated, scenario, site, network }: LaidOut,
  flows: readonly Journey[],
): (string | undefined)[] {
  return [
    intervalWarning(fadingLawOf(scenario, site), scenario.slots),
    ...channelWarnings(stated, scenario, site),
    torusWarning(site, network),
    faintWarning(scenario, network) ?? splitWarning(scenario, site, flows, idealReach(scenario, network)),
    sliverWarning(scenario, site, MAX_ADVISED_SLOTS),
    roamingWarning(scenario, site),
  ];
}

function intervalWarning(law: FadingLaw, slots: number): string | undefined {
  const memory = memorySlots(law);
  if (standsStill(law) || !(slots < LEAST_COHERENCE_TIMES * memory)) return undefined;
  const cause = Number.isFinite(memory) ? `takes ${grouped(memory)} slots to change` : 'never changes';
  return `the fading ${cause}, so the interval from ${grouped(slots)} slots may be too narrow: compare several seeds`;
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
export function idealReach(scenario: FilledScenario, network: Network): Reach {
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
