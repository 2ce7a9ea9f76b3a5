/** A find in words. */

import { basename } from 'node:path';
import { describeBreach } from '../../measure/metrics/expectations.js';
import { someOf } from '../../scenario/plan/split-network.js';
import type { FaultInput } from '../../truth/faults/catalogue.js';
import type { Failure, Find } from './result.js';

export function describeFailure({ broken, error }: Failure): string {
  return error?.split('\n')[0] ?? broken.map(describeBreach).join('; ');
}

export function describeFind(find: Find): string {
  return `With ${describeFaults(find.faults)}, on seed ${find.seed}, ${describeFailure(find)}.`;
}

export function describeFaults(faults: FaultInput[]): string {
  return faults.map(describeFault).join(', and ');
}

/** Such as "csi-delay (seconds 2, silent) on node a from 10 s to 15 s". */
function describeFault(fault: FaultInput): string {
  const { type, nodes, from, until, fromSeconds, untilSeconds, ...keys } = fault;
  const settings = Object.entries(keys).map(([key, value]) => {
    if (value === true) return key;
    return typeof value === 'string' ? basename(value) : `${key} ${JSON.stringify(value)}`;
  });
  const timeOf = (seconds?: number, slot?: number): string | false =>
    seconds === undefined ? slot !== undefined && `slot ${slot}` : `${seconds} s`;
  const [start, end] = [timeOf(fromSeconds, from), timeOf(untilSeconds, until)];
  const isEverywhere = !nodes && !keys.region && keys.fraction === undefined;
  return [
    type,
    settings.length > 0 && `(${settings.join(', ')})`,
    nodes && `on node${nodes.length > 1 ? 's' : ''} ${someOf(nodes.map(String))}`,
    isEverywhere && 'on every node',
    start && `from ${start}`,
    end && `until ${end}`,
    !start && !end && 'for the whole run',
  ]
    .filter(Boolean)
    .join(' ');
}
