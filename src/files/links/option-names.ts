/** The words of a link file's options. They stand apart from the schema so that --help need not load it. */

import { settingIn, TABLE_CHOICES, TABLE_OPTION_HELP } from '../reading/option-names.js';

export const LINK_CHOICES = {
  levelUnit: ['dBm', 'negated', 'mW', 'W', 'dB', 'linear'],
  ratioUnit: ['fraction', 'percent'],
  unknownNodes: ['refuse', 'skip'],
  ...TABLE_CHOICES,
} as const;

export const LINK_OPTION_HELP = {
  channel: 'the channel whose rows to take',
  frameBytes: 'the length of the measured frames (default: tx_length of a k7 file, else 100)',
  sourceColumn: 'the column of senders, by name or by number from 1',
  destinationColumn: 'the column of receivers',
  rssiColumn: 'the column of RSSI',
  snrColumn: 'the column of SNR, in place of RSSI',
  ratioColumn: 'the column of delivery ratios; "none" ignores them',
  channelColumn: 'the column of channels; "none" pools them',
  timeColumn: 'the column of times; "none" averages each link over the file',
  levelUnit: 'RSSI is in dBm, negated dBm, mW or W, and SNR in dB or linear (default: what the header says, else dB)',
  ratioUnit: 'whether delivery ratios run to 1 or to 100',
  unknownNodes: 'what to do with the links of nodes that the layout lacks (default: refuse)',
  timeUnit: TABLE_OPTION_HELP.timeUnit,
  dateOrder: TABLE_OPTION_HELP.dateOrder,
  sheet: 'the sheet of a workbook, by name or by number from 1 (default: the first with links)',
  decimal: TABLE_OPTION_HELP.decimal,
  encoding: TABLE_OPTION_HELP.encoding,
} as const;

export type LinkOptionName = keyof typeof LINK_OPTION_HELP;

/** A setting as a message names it, for both places that take it. */
export function linkSetting(option: LinkOptionName, value: string | number): string {
  return settingIn('channel.links', { [option]: value });
}
