/** What the terminal and the page say of a ladder. */

import { basename } from 'node:path';
import type { LadderResult } from './ladder.js';

/** The steps that a packet radio's ladder has only if its scenario does, and the key that gives each. */
const OPTIONAL_STEPS = { "the chip's RSSI": 'radio.chip', 'wrong beliefs': 'knowledge.assume', faults: 'faults' };

/** A stack need not ask an agent, so the agent is named only where several are compared. */
export function ladderTitleOf({ stack, agents }: LadderResult, agent: string): string {
  if (stack === undefined) return agent;
  return Object.keys(agents).length > 1 ? `${basename(stack)} with ${agent}` : basename(stack);
}

/** What the ladder chose for itself, or had to leave out. */
export function settingOf({ stack, steps }: LadderResult): string {
  const last = steps[steps.length - 1].overrides;
  const beaconPercent = (100 * Number(last['mac.beaconShare'])).toFixed(1);
  if (stack === undefined)
    return `${last['knowledge.pilotSymbols']} pilot symbols; the beacon takes ${beaconPercent}% of a slot.`;
  const missing = Object.entries(OPTIONAL_STEPS).filter(([name]) => !steps.some(({ step }) => step === name));
  const names = missing.map(([name, key]) => (name === key ? name : `${name} (${key})`));
  return missing.length > 0 ? `The scenario has no step for ${names.join(', or ')}.` : '';
}
