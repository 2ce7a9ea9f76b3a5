import { InvalidArgumentError, Option } from 'commander';
import { MAX_WORKERS } from '../runtime/choose-workers.js';

/** The options that several commands share. */

export interface SharedFlags {
  set?: string[];
  out?: string;
  workers?: number;
  allowExec?: boolean;
  noCode?: boolean;
  json?: boolean;
}

function numberThat(isValid: (value: number) => boolean, wanted: string): (text: string) => number {
  return (text) => {
    if (text.trim() !== '' && isValid(Number(text))) return Number(text);
    throw new InvalidArgumentError(`Give ${wanted}.`);
  };
}

export const share = numberThat((value) => value >= 0 && value <= 1, 'a number from 0 to 1');
export const seconds = numberThat((value) => value >= 0 && Number.isFinite(value), 'a number of seconds from 0 up');

export function wholeNumber(least: number, most: number): (text: string) => number {
  const isValid = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
  return numberThat(isValid, `a whole number from ${least} to ${most}`);
}

export function commaList(text: string): string[] {
  const items = text.split(',').map((item) => item.trim());
  if (items.includes('')) throw new InvalidArgumentError('Give names with commas between them.');
  return [...new Set(items)];
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function setOption(): Option {
  return new Option('--set <key=value>', 'set a dotted scenario key to a YAML value (repeatable)').argParser(repeated);
}

export function jsonOption(): Option {
  return new Option('--json', 'print one JSON document and nothing else');
}

export function workersOption(): Option {
  return new Option('--workers <n>', 'worker threads; 0 runs all in the main thread (default: by size)').argParser(
    wholeNumber(0, MAX_WORKERS),
  );
}

export function allowExecOption(): Option {
  return new Option('--allow-exec', 'let the scenario start a program as its routing agent');
}

export function noCodeOption(): Option {
  const option = new Option('--no-code', 'refuse every agent and fault that is not built in');
  // So that it arrives as the library's `noCode: true`, and not as `code: false`.
  option.negate = false;
  return option;
}

export function mixBuildsOption(): Option {
  return new Option('--mix-builds', 'go on with a folder that another build of wanet began, and keep its work');
}

export interface SlotRange {
  fromSlot: number;
  untilSlot?: number;
}

/** FIRST..LAST with both ends included; either may be left out. */
export function slotRange(text: string): SlotRange {
  const [, first, last = first] = /^(\d*)(?:(?:\.\.|-|:)(\d*))?$/.exec(text.trim()) ?? [];
  if (!first && !last) throw new InvalidArgumentError('Give FIRST..LAST, such as 100..200.');
  if (last && Number(last) < Number(first)) throw new InvalidArgumentError('The last slot is before the first.');
  return { fromSlot: Number(first), untilSlot: last ? Number(last) + 1 : undefined };
}

export interface SecondsRange {
  fromSeconds?: number;
  untilSeconds?: number;
}

export function secondsRange(text: string): SecondsRange {
  const [, ...ends] = /^(\d+(?:\.\d+)?)?\.\.(\d+(?:\.\d+)?)?$/.exec(text.trim()) ?? [];
  const [fromSeconds, untilSeconds] = ends.map((end) => (end === undefined ? undefined : Number(end)));
  if ((fromSeconds ?? untilSeconds) === undefined)
    throw new InvalidArgumentError('Give FROM..UNTIL, such as 30..40.5.');
  if (untilSeconds !== undefined && untilSeconds <= (fromSeconds ?? 0))
    throw new InvalidArgumentError('The end is not after the start.');
  return { fromSeconds, untilSeconds };
}
