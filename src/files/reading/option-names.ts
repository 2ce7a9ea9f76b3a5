/** The words of the options that layouts and link files share. */

export const TABLE_CHOICES = {
  decimal: ['point', 'comma'],
  timeUnit: ['s', 'ms', 'us', 'ns', 'min', 'h', 'd'],
  dateOrder: ['dmy', 'mdy'],
} as const;

export const TABLE_OPTION_HELP = {
  timeUnit: 'the unit of times that are numbers (default: what the header says, else s)',
  dateOrder: 'whether 01/02/2024 has the day or the month first',
  decimal: 'the decimal mark, where 1,234 could be read two ways',
  encoding: 'the code page of a file that is not Unicode (default: windows-1252)',
} as const;

type Choices = { [Option in keyof typeof TABLE_CHOICES]?: (typeof TABLE_CHOICES)[Option][number] };

/** How to read a table, whatever it is about. */
export interface TableOptions extends Choices {
  timeColumn?: string | number;
  sheet?: string | number;
  encoding?: string;
}

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Settings as a message names them, for both places that take them: `--unit m (topology.unit: m)`. */
export function settingIn(section: string, values: Record<string, string | number>): string {
  const entries = Object.entries(values);
  const quoted = (value: string | number): string | number =>
    /^[\w.-]+$/.test(`${value}`) ? value : JSON.stringify(value);
  const flags = entries.map(([option, value]) => `${flagOf(option)} ${quoted(value)}`);
  const keys = entries.map(([option, value]) => `${section}.${option}: ${quoted(value)}`);
  return `${flags.join(' ')} (${keys.join(', ')})`;
}
