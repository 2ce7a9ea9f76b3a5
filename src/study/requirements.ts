/** What the studies ask of their scenarios and options. */

import type { Network } from '../contracts/agent/agent.js';
import { InputError } from '../errors.js';
import { meanZoneNodes } from '../math/radio.js';
import { isPacketRadio } from '../radios/catalogue.js';
import { originOf } from '../scenario/parse-scenario.js';
import type { Scenario } from '../scenario/schema.js';

/** For the studies that rest on Shannon's rates and slotted ALOHA. `cause` says what does, and `cure` what to do instead. */
export function requireIdealRadio(scenario: Scenario, cause: string, cure: string): void {
  if (!isPacketRadio(scenario.radio)) return;
  const { place } = originOf(scenario);
  throw place.at('radio', 'model').error(`${cause} on the ideal radio, not on ${scenario.radio.model}. ${cure}`);
}

export function requireWhole(name: string, value: number, least: number, most: number): void {
  if (!(Number.isInteger(value) && value >= least && value <= most))
    throw new InputError(`${name} must be a whole number from ${least} to ${most}, not ${value}`);
}

/** For the studies that draw random neighbour tables. */
export function requireDrawableTables(
  study: string,
  network: Network,
  correlation: number,
  maxZoneNodes: number,
): void {
  const zoneNodes = meanZoneNodes(network);
  if (!(correlation >= 0 && correlation <= 1))
    throw new InputError(`the correlation must be from 0 to 1, not ${correlation}`);
  if (zoneNodes > maxZoneNodes)
    throw new InputError(`${study} takes zones of up to ${maxZoneNodes} nodes, not ${Math.round(zoneNodes)}`);
}
