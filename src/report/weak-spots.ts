/** Which site is weakest, which battery ends first, and who is cut off. The page and the terminal both use these. */

import { excerpt } from '../files/input/lines.js';
import { describeBreach } from '../measure/metrics/expectations.js';
import type { NodeResult } from '../measure/packet/result.js';
import type { PacketRunResult, RunResult } from '../measure/result.js';
import { plural, whole } from './format.js';

export const BATTERY_MILLIAMP_HOURS = 1000;
const SPLIT_FORECAST = /^the network falls into ([\d,]+ parts)/;

export const deliveredShareOf = ({ delivered, generated }: NodeResult): number | null =>
  generated > 0 ? delivered / generated : null;

/** Of the radio alone. */
export const batteryDaysOf = ({ meanMilliamps }: NodeResult): number | null =>
  meanMilliamps ? BATTERY_MILLIAMP_HOURS / meanMilliamps / 24 : null;

/** Those that lost a message, the weakest first. */
export function weakestSources({ perNode }: PacketRunResult): NodeResult[] {
  return perNode
    .filter((node) => (deliveredShareOf(node) ?? 1) < 1)
    .sort((a, b) => Number(deliveredShareOf(a)) - Number(deliveredShareOf(b)) || b.generated - a.generated);
}

/** Those that missed a message for everyone, the least reached first. */
export function leastReached({ perNode }: PacketRunResult): NodeResult[] {
  return perNode
    .filter(({ broadcastShare }) => (broadcastShare ?? 1) < 1)
    .sort((a, b) => Number(a.broadcastShare) - Number(b.broadcastShare));
}

/** The first to end comes first. */
export function shortestBatteries({ perNode }: PacketRunResult): NodeResult[] {
  return perNode
    .filter(({ meanMilliamps }) => meanMilliamps)
    .sort((a, b) => Number(b.meanMilliamps) - Number(a.meanMilliamps));
}

export function isForecastSplit({ warnings }: RunResult): boolean {
  return warnings.some((warning) => SPLIT_FORECAST.test(warning));
}

/**
 * The sources that were up and took part in no delivery, where a split explains it: the forecast names them or has
 * their number, or they received no frame.
 */
export function unheardSources({ warnings, perNode }: PacketRunResult): Set<string> {
  const forecast = warnings.find((warning) => SPLIT_FORECAST.test(warning))?.split('The widest gap')[0];
  if (forecast === undefined) return new Set();
  const silent = perNode.filter(
    ({ generated, delivered, relayed, seconds }) => generated > 0 && delivered + relayed === 0 && seconds.off === 0,
  );
  const areAllForecast = forecast.includes(`The messages of ${whole(silent.length)} of `);
  const unheard = silent.filter(
    ({ id, received }) => areAllForecast || received === 0 || forecast.includes(excerpt(id)),
  );
  return new Set(unheard.map(({ id }) => id));
}

/** What stands in place of the forecast of a split, if the hops of delivered messages join all nodes after all. */
export function refutedSplit(result: PacketRunResult): string | undefined {
  const parts = result.warnings.map((warning) => SPLIT_FORECAST.exec(warning)?.[1]).find(Boolean);
  if (!parts || !areAllJoined(result)) return undefined;
  return `Delivered messages joined all nodes, though ${parts} were forecast. So some routes use links with little or no margin, which wanet layout lists`;
}

export function breachesOf({ expectations = [] }: RunResult): string[] {
  return expectations.filter(({ holds }) => !holds).map((one) => `An expectation fails: ${describeBreach(one)}.`);
}

/** The run's failed expectations and its warnings, in which a forecast gives way to what was measured. */
export function cautionsOf(result: PacketRunResult): string[] {
  const sources = result.perNode.filter(({ generated }) => generated > 0);
  const silent = sources.filter(({ delivered }) => delivered === 0).length;
  const measured = `${silent > 0 ? whole(silent) : 'None'} of the ${plural(sources.length, 'source')} that made messages ${silent > 0 ? 'delivered none' : 'was cut off'}.`;
  const warnings = result.warnings.map((warning) => {
    if (!SPLIT_FORECAST.test(warning) || sources.length === 0) return warning;
    return refutedSplit(result) ?? `${measured} The forecast was that ${warning}`;
  });
  return [...breachesOf(result), ...warnings];
}

function areAllJoined({ routes, perNode }: PacketRunResult): boolean {
  const peers = new Map(perNode.map(({ id }): [string, string[]] => [id, []]));
  for (const { from, to } of routes) {
    peers.get(from)?.push(to);
    peers.get(to)?.push(from);
  }
  const joined = new Set([perNode[0].id]);
  for (const id of joined) for (const peer of peers.get(id) ?? []) joined.add(peer);
  return joined.size === perNode.length;
}
