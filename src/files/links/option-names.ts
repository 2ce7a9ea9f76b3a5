/** The words of a link file's options. They stand apart from the schema so that --help need not load it. */

import { settingIn, TABLE_CHOICES, TABLE_OPTION_HELP } from '../reading/option-names.js';

export const LINK_CHOICES = {
  levelUnit: ['dBm', 'negated', 'mW', 'W', 'dB', 'linear', 'quarter-dB'],
  rssiNoise: ['included', 'removed'],
  unusedColumns: ['warn', 'ignore'],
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
  lossColumn: 'the column of path losses in dB, in place of RSSI',
  gainColumn: 'the column of path gains in dB, in place of RSSI',
  sentColumn: 'the column that counts the frames sent',
  receivedColumn: 'the column that counts the frames received',
  lostColumn: 'the column that counts the frames lost',
  sequenceColumn: 'the column of sequence numbers, whose gaps are lost frames',
  crcColumn: 'the column that marks each frame as good or bad',
  hopsColumn: 'the column of hops, by which relayed rows are skipped',
  internetColumn: 'the column that marks the rows that came over the internet',
  txPowerColumn: 'the column of transmit powers in dBm',
  spreadingFactorColumn: 'the column of spreading factors',
  distanceColumn: 'the column of distances in a range test',
  channelColumn: 'the column of channels; "none" pools them',
  timeColumn: 'the column of times; "none" averages each link over the file',
  levelUnit:
    'RSSI is in dBm, negated dBm, mW or W, and SNR in dB, linear or quarter-dB (default: what the header says, else dB)',
  rssiNoise: 'whether an RSSI beside an SNR still includes the noise (default: what the readings show)',
  unusedColumns: 'what to do about unused columns that may bear on the links (default: warn)',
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
