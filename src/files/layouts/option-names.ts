/** The words of the layout options. They stand apart from the schema so that --help need not load it. */

import { settingIn, TABLE_CHOICES, TABLE_OPTION_HELP } from '../reading/option-names.js';

export const LAYOUT_FORMATS = [
  'table',
  'node-list',
  'iotlab',
  'otns',
  'meshtasticator',
  'geojson',
  'kml',
  'gpx',
  'cooja-csc',
  'cooja-positions',
  'ns2',
  'bonnmotion',
  'one',
  'sumo-fcd',
] as const;

export type LayoutFormat = (typeof LAYOUT_FORMATS)[number];

export const UNIT_NAMES = ['m', 'km', 'cm', 'mm', 'ft', 'yd', 'mi', 'degrees'] as const;

export const LAYOUT_CHOICES = {
  format: LAYOUT_FORMATS,
  ...TABLE_CHOICES,
  dimensions: [2, 3],
  unplaced: ['skip', 'refuse'],
  strays: ['keep', 'skip'],
  heights: ['drop', 'refuse'],
  coincident: ['keep', 'merge', 'refuse'],
} as const;

export const LAYOUT_OPTION_HELP = {
  format: 'the format of the file (default: recognised by content)',
  unit: `${UNIT_NAMES.join(', ')} or the metres in one unit (default: what the file says, else m)`,
  idColumn: 'the column or key of node ids, by name or by number from 1; "none" numbers the nodes',
  xColumn: 'the column or key of x',
  yColumn: 'the column or key of y',
  latColumn: 'the column or key of latitude, in degrees',
  lonColumn: 'the column or key of longitude, in degrees',
  timeColumn: 'the column or key of the times in a log; "none" makes each row a node',
  powerColumn: `the column or key of each node's transmit power; "none" ignores it`,
  gainColumn: `the column or key of each node's antenna gain; "none" ignores it`,
  relayColumn: 'the column or key that says whether a node relays; "none" ignores it',
  timeUnit: TABLE_OPTION_HELP.timeUnit,
  dateOrder: TABLE_OPTION_HELP.dateOrder,
  sheet: 'the sheet of a workbook, by name or by number from 1 (default: the first with positions)',
  decimal: TABLE_OPTION_HELP.decimal,
  encoding: TABLE_OPTION_HELP.encoding,
  dimensions: 'the coordinates in a BonnMotion waypoint',
  positions: 'the positions.dat that moves the motes of a Cooja .csc (default: the one it names)',
  unplaced: 'what to do with nodes that have no position (default: skip, with a warning)',
  strays: 'what to do with nodes far from all the others (default: keep, with a warning)',
  heights: 'what to do when nodes differ in height (default: drop, with a warning)',
  coincident: 'what to do with nodes on one point; merge keeps the first (default: keep, with a warning)',
} as const;

export type LayoutOptionName = keyof typeof LAYOUT_OPTION_HELP;

export function setting(values: Partial<Record<LayoutOptionName, string | number>>): string {
  return settingIn('topology', values);
}
