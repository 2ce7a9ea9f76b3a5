/** The tunings that a radio has, and the check of one that a user asks for. */

import { suggest } from '../files/input/suggest.js';
import type { Tuning, TuningChange } from './tuning.js';

export type Choice = readonly number[] | { min: number; max: number; isWhole?: boolean };
export type TuningChoices = Partial<Record<keyof Tuning, Choice>> & { isChannelMeasured?: boolean };

interface Tunable {
  tuning: Tuning;
  choices?: TuningChoices;
}

const NOUNS: Record<keyof Tuning, string> = {
  channel: 'channel',
  txPowerDbm: 'power',
  spreadingFactor: 'spreading factor',
  rateMbps: 'rate',
};
const UNITS: Partial<Record<keyof Tuning, string>> = { txPowerDbm: ' dBm', rateMbps: ' Mbit/s' };
const KEYS = Object.keys(NOUNS) as (keyof Tuning)[];
/** For a radio that states none of its own. */
const WIDEST: TuningChoices = { channel: { min: 0, max: 255, isWhole: true }, txPowerDbm: { min: -300, max: 300 } };

export function channelsOf({ choices }: Tunable): readonly number[] {
  const choice = choices?.channel ?? (WIDEST.channel as Choice);
  return 'min' in choice ? Array.from({ length: choice.max - choice.min + 1 }, (_, step) => choice.min + step) : choice;
}

/** Says why the radio cannot be set so, if it cannot. */
export function whyNotTunable(radio: Tunable, key: keyof Tuning, value: unknown): string | undefined {
  const own = radio.tuning[key];
  if (own === undefined) return `this radio has no ${NOUNS[key]} to set`;
  const choice = radio.choices?.[key] ?? WIDEST[key] ?? [own];
  if (typeof value === 'number' && allows(choice, value)) return undefined;
  const unit = UNITS[key] ?? '';
  const asked = typeof value === 'number' ? `${value}${unit}` : `"${String(value)}"`;
  const owner = key === 'channel' && radio.choices?.isChannelMeasured ? 'the file of measured links' : 'this radio';
  return `${owner} has no ${NOUNS[key]} ${asked}: it has ${describe(choice, unit)}`;
}

/** The tuning with the parts of the change that are given. Throws for one that the radio lacks. */
export function retuned(radio: Tunable, tuning: Tuning, change: TuningChange | undefined): Tuning {
  if (change === undefined) return tuning;
  if (typeof change !== 'object' || change === null) throw new Error('a tuning is an object, such as { channel: 15 }');
  const changed = { ...tuning };
  for (const key of Object.keys(change) as (keyof Tuning)[]) {
    if (!KEYS.includes(key)) throw new Error(`a tuning has no "${key}". ${suggest(key, KEYS)}`);
    const value = change[key];
    if (value === undefined) continue;
    const reason = whyNotTunable(radio, key, value);
    if (reason) throw new Error(reason);
    changed[key] = value;
  }
  return changed;
}

function describe(choice: Choice, unit: string): string {
  if ('min' in choice) return `${choice.min} to ${choice.max}${unit}`;
  const isRun = choice.length > 2 && choice.every((value, step) => value === choice[0] + step);
  return isRun ? `${choice[0]} to ${choice[choice.length - 1]}${unit}, in whole steps` : `${choice.join(', ')}${unit}`;
}

function allows(choice: Choice, value: number): boolean {
  if (!('min' in choice)) return choice.includes(value);
  return value >= choice.min && value <= choice.max && (!choice.isWhole || Number.isInteger(value));
}
