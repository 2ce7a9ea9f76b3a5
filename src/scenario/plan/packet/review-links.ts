/** Where measured links do not fit the run that uses them. */

import { excerpt } from '../../../files/input/lines.js';
import { counted, grouped } from '../../../files/output/counts.js';
import { type PacketRadioSettings, radioModelOf } from '../../../radios/catalogue.js';
import { heardLinksOf, type LinkSchedule } from '../../../truth/world/link-schedule.js';
import type { Site } from '../../../truth/world/site.js';
import type { Scenario } from '../../schema.js';
import type { Journey } from '../plan-traffic.js';
import { nameOfJourney, someOf } from '../split-network.js';

/** A few weak links come and go in any survey. */
const MOST_LATE_SHARE = 0.25;

/** `scenario` is as given, but for its radio's defaults. */
export function linkWarnings(scenario: Scenario, site: Site, flows: readonly Journey[]): (string | undefined)[] {
  const links = site.links as LinkSchedule;
  const runSeconds = (scenario.warmupSlots + scenario.slots) * scenario.slotSeconds;
  const heard = heardLinksOf(links, runSeconds);
  const late = lateWarning(scenario, links, heard.length, runSeconds);
  return [
    late ?? cutOffWarning(site, heard, flows),
    endWarning(scenario, links, runSeconds),
    powerWarning(scenario),
    fadingWarning(scenario),
  ];
}

function lateWarning(
  { channel }: Scenario,
  links: LinkSchedule,
  heardCount: number,
  runSeconds: number,
): string | undefined {
  const { firstRowOf, fromSeconds, startSeconds } = links;
  const count = firstRowOf.length - 1;
  const late = firstRowOf.slice(0, count).filter((row) => fromSeconds[row] >= startSeconds + runSeconds).length;
  if (late <= MOST_LATE_SHARE * count || (channel.links?.firstRound && heardCount > 0)) return undefined;
  return `${grouped(late)} of ${counted(count, 'link')} are first measured after the run has ended, and are silent: set channel.links.startSeconds, or channel.links.firstRound to from-start (as-timed accepts it)`;
}

function endWarning(
  { channel }: Scenario,
  { startSeconds, endSeconds }: LinkSchedule,
  runSeconds: number,
): string | undefined {
  if (endSeconds === 0 || startSeconds + runSeconds <= endSeconds || channel.links?.afterEnd) return undefined;
  const [end, reached] = [endSeconds, startSeconds + runSeconds].map((seconds) => Number(seconds.toPrecision(6)));
  return `the measured links end at ${end} s and the run at ${reached} s, so each keeps its last row: set channel.links.afterEnd to hold, loop or silence`;
}

function powerWarning({ channel: { links, linkBudget }, radio }: Scenario): string | undefined {
  const settings = radio as PacketRadioSettings;
  const usualDbm = radioModelOf(settings).defaultLinkBudget(settings).txPowerDbm;
  if (links?.txPowerDbm !== undefined || linkBudget?.txPowerDbm === usualDbm) return undefined;
  return "channel.linkBudget.txPowerDbm changes no measured link: give the survey's own power as channel.links.txPowerDbm";
}

function fadingWarning({ channel: { fading } }: Scenario): string | undefined {
  if (fading.model !== 'jakes' || (fading.dopplerHz ?? fading.carrierHz ?? fading.ricianKDb) !== undefined)
    return undefined;
  return 'Rayleigh fading multiplies the measured links: set channel.fading.model to none, or state channel.fading.dopplerHz';
}

function cutOffWarning({ ids }: Site, heard: [number, number][], flows: readonly Journey[]): string | undefined {
  const sendersTo = ids.map((): number[] => []);
  for (const [sender, listener] of heard) sendersTo[listener].push(sender);
  const reachers = new Map<number, Set<number>>();
  const reachersOf = (destination: number): Set<number> => {
    const known = reachers.get(destination);
    if (known) return known;
    const found = new Set([destination]);
    for (const node of found) for (const sender of sendersTo[node]) found.add(sender);
    return reachers.set(destination, found).get(destination) as Set<number>;
  };
  const cut = flows.filter(({ source, ends }) => !ends.some((end) => reachersOf(end).has(source)));
  if (cut.length > 0) {
    const named = cut.map((flow) => nameOfJourney(flow, ids));
    return `the measured links leave ${grouped(cut.length)} of ${counted(flows.length, 'flow')} with no path: ${someOf(named)}. A link holds in one direction only, so list both`;
  }
  const linked = new Set(heard.flat());
  const alone = ids.filter((_, node) => !linked.has(node)).map(excerpt);
  if (alone.length === 0) return undefined;
  return `the measured links leave ${counted(alone.length, 'node')} with no link during the run: ${someOf(alone)}. Check the ids and the channel`;
}
