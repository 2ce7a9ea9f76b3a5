import { distance } from 'fastest-levenshtein';
import type { RadioFacts, StackSetting } from '../stack/stack.js';

type Setting = Pick<StackSetting, 'options' | 'radio'>;

export interface NumericOption {
  default: number | ((radio: RadioFacts) => number);
  min: number;
  max: number;
  isWhole?: boolean;
}

export interface NumericOptions<Name extends string> {
  /** For a stack's `check`: says what is wrong with the options, if anything is. */
  check(setting: Setting): string | undefined;
  read(setting: Setting): Record<Name, number>;
}

/** A name this close to an option's is taken for a slip. Any other may be meant for other code. */
const isSlipFor = (name: string, option: string): boolean =>
  distance(name.toLowerCase(), option.toLowerCase()) <= option.length / 5;

/** The complaint about a name that is no option's, but close to one. */
export function slipAmong(name: string, options: string[]): string | undefined {
  const meant = !options.includes(name) && options.find((option) => isSlipFor(name, option));
  return meant ? `it has no option "${name}". Did you mean "${meant}"?` : undefined;
}

/** Some of `routing.options`, with their defaults and limits. */
export function numericOptions<Name extends string>(known: Record<Name, NumericOption>): NumericOptions<Name> {
  const names = Object.keys(known) as Name[];

  function complaintOf(name: string, value: unknown): string | undefined {
    if (!names.includes(name as Name)) return slipAmong(name, names);
    const { min, max, isWhole } = known[name as Name];
    if (typeof value === 'number' && value >= min && value <= max && (!isWhole || Number.isInteger(value))) return;
    return `its option ${name} must be a ${isWhole ? 'whole ' : ''}number from ${min} to ${max}, not ${JSON.stringify(value)}`;
  }

  function valueNamed(name: Name, { options, radio }: Setting): unknown {
    const fallback = known[name].default;
    return options[name] ?? (typeof fallback === 'number' ? fallback : fallback(radio));
  }

  return {
    check: ({ options }) => Object.entries(options).flatMap(([name, value]) => complaintOf(name, value) ?? [])[0],
    read: (setting) =>
      Object.fromEntries(names.map((name) => [name, valueNamed(name, setting)])) as Record<Name, number>,
  };
}
