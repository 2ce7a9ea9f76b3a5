import { InvalidArgumentError, Option } from 'commander';

/** The options that several commands share. */

export const MAX_WORKERS = 64;

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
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
