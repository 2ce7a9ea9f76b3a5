/** A scenario's keys and their values, in a reader's words. */

import { basename, extname } from 'node:path';
import { labelOf } from '../../study/sweep/grid.js';
import type { Axis, Study } from '../../study/sweep/study.js';
import { shortNames } from '../short-names.js';

const MAX_VALUE_LETTERS = 24;

/** By the end of a key's name. Any other key is spelt out. */
const NAMES: [RegExp, string][] = [
  [/txPowerDbm$/, 'transmit power'],
  [/\.pTx$/, 'transmit probability'],
  [/\.alpha$/, 'path-loss exponent'],
  [/^channel\.snrDb$/, 'SNR at 1 m'],
  [/lossAt1mDb$/, 'loss at 1 m'],
  [/dopplerHz$/, 'Doppler frequency'],
  [/ricianKDb$/, 'Rician K factor'],
  [/shadowing\.sigmaDb$/, 'shadowing σ'],
  [/fading\.speed$/, 'fading speed'],
  [/^traffic\..*every(Seconds|Slots)$/, 'message interval'],
  [/^traffic\.(.*\.)?to$/, 'destination'],
  [/^traffic\..*\.from$/, 'source'],
  [/messageBits$/, 'message size'],
  [/meanNodes$/, 'network size'],
  [/zoneNodes$/, 'zone size'],
  [/^topology(\.file)?$/, 'layout'],
  [/^(seconds|slots)$/, 'run length'],
  [/^radio\.cca$/, 'carrier sense'],
  [/ccaDbm$/, 'carrier-sense threshold'],
];

const UNITS: [RegExp, string][] = [
  [/Dbm$/, 'dBm'],
  [/Bytes$/, 'bytes'],
  [/Bits$/, 'bits'],
  [/Db$/, 'dB'],
  [/Hz$/, 'Hz'],
  [/Mbps$/, 'Mb/s'],
  [/Milliamps$/, 'mA'],
  [/Volts$/, 'V'],
  [/[sS]econds$/, 's'],
  [/([sS]lots?|^faults\.\d+\.(from|until))$/, 'slots'],
  [/Nodes$/, 'nodes'],
  [/([rR]adius|Distance|\.x|\.y)$/, 'm'],
  [/\.speed$/, 'm/s'],
  [/^(mobility\.variance|topology\.area)$/, 'm²'],
  [/\.density$/, 'nodes per m²'],
  [/\.buffer(Limit)?$/, 'messages'],
];
const UNIT_ENDING = /(Dbm|Bytes|Db|Hz|Mbps|Milliamps|Volts|Seconds|Slots?|^seconds|^slots)$/;

export interface KeyTitle {
  /** In lower case, unless it is a name. */
  name: string;
  /** With a capital and the unit, for an axis or a column. */
  heading: string;
  /** A value without its unit, and with it. */
  nameOf(value: unknown): string;
  quantityOf(value: unknown): string;
}

/** Keys that would have the same name keep their own. */
export function keyTitlesOf({ vary, scenario }: Study): Record<string, KeyTitle> {
  const names = vary.map(({ key }) => nameOfKey(key, scenario));
  const titles = vary.map((axis, index): [string, KeyTitle] => {
    const isAlone = names.indexOf(names[index]) === names.lastIndexOf(names[index]);
    const name = isAlone ? names[index] : axis.key;
    const unit = UNITS.find(([ending]) => ending.test(axis.key))?.[1];
    const nameOf = valueNamesOf(axis);
    const quantityOf = (value: unknown): string =>
      nameOf(value) + (unit && typeof value === 'number' ? ` ${unit}` : '');
    const heading = (isAlone ? capitalised(name) : name) + (unit ? ` (${unit})` : '');
    return [axis.key, { name, heading, nameOf, quantityOf }];
  });
  return Object.fromEntries(titles);
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const spelt = (word: string): string =>
  word
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/\b(csi|rssi|snr|sinr)\b/g, (letters) => letters.toUpperCase());

function nameOfKey(key: string, scenario: Study['scenario'] | undefined): string {
  const parts = key.split('.');
  const [last, parent = ''] = parts.toReversed();
  const own = NAMES.find(([ending]) => ending.test(key))?.[1] ?? spelt(last.replace(UNIT_ENDING, ''));
  if (parts[0] === 'faults' && parts.length > 2 && last !== 'type') {
    const fault = spelt(scenario?.faults[Number(parts[1])]?.type ?? 'fault');
    return own ? `${fault}: ${own}` : fault;
  }
  if (parent === 'assume') return `assumed ${own}`;
  if (parts[1] === 'groups' && parts.length > 3) return `${own} of group ${parts[2]}`;
  if (/^(model|mode|file)$/.test(own)) return `${spelt(parent)} ${own}`;
  return /[a-z]/i.test(own) ? own : key;
}

/** A file goes by its name alone, unless two have the same. */
function valueNamesOf({ values }: Axis): (value: unknown) => string {
  const plain = (value: unknown): string => {
    if (typeof value === 'number') return String(value).replace(/^-/, '−');
    if (typeof value === 'string') return extname(value) ? basename(value) : value;
    return value === null
      ? 'default'
      : labelOf(value)
          .replace(/^\{|\}$|"/g, '')
          .replace(/[:,]/g, '$& ');
  };
  const forms = [plain, labelOf, (value: unknown): string => JSON.stringify(value)];
  const form = forms.find((one) => new Set(values.map(one)).size === values.length) ?? labelOf;
  const shortOf = shortNames(values.map(form), MAX_VALUE_LETTERS);
  return (value) => shortOf(form(value));
}
