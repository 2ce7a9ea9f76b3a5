import { z } from 'zod';
import { column, tableShape } from '../reading/options.js';
import { LINK_CHOICES as CHOICES, LINK_OPTION_HELP as HELP } from './option-names.js';

/** How to read a link file. In a scenario these keys stand beside `channel.links.file`. */
export const linkOptionsSchema = z.strictObject({
  channel: z
    .union([z.string().min(1), z.number()])
    .optional()
    .describe(HELP.channel),
  frameBytes: z.int().min(1).max(2332).optional().describe(HELP.frameBytes),
  sourceColumn: column.describe(HELP.sourceColumn),
  destinationColumn: column.describe(HELP.destinationColumn),
  rssiColumn: column.describe(HELP.rssiColumn),
  snrColumn: column.describe(HELP.snrColumn),
  ratioColumn: column.describe(HELP.ratioColumn),
  lossColumn: column.describe(HELP.lossColumn),
  gainColumn: column.describe(HELP.gainColumn),
  sentColumn: column.describe(HELP.sentColumn),
  receivedColumn: column.describe(HELP.receivedColumn),
  lostColumn: column.describe(HELP.lostColumn),
  sequenceColumn: column.describe(HELP.sequenceColumn),
  crcColumn: column.describe(HELP.crcColumn),
  hopsColumn: column.describe(HELP.hopsColumn),
  internetColumn: column.describe(HELP.internetColumn),
  txPowerColumn: column.describe(HELP.txPowerColumn),
  spreadingFactorColumn: column.describe(HELP.spreadingFactorColumn),
  distanceColumn: column.describe(HELP.distanceColumn),
  channelColumn: column.describe(HELP.channelColumn),
  timeColumn: column.describe(HELP.timeColumn),
  levelUnit: z.enum(CHOICES.levelUnit).optional().describe(HELP.levelUnit),
  rssiNoise: z.enum(CHOICES.rssiNoise).optional().describe(HELP.rssiNoise),
  unusedColumns: z.enum(CHOICES.unusedColumns).optional().describe(HELP.unusedColumns),
  ratioUnit: z.enum(CHOICES.ratioUnit).optional().describe(HELP.ratioUnit),
  unknownNodes: z.enum(CHOICES.unknownNodes).optional().describe(HELP.unknownNodes),
  ...tableShape,
  sheet: column.describe(HELP.sheet),
});

export type LinkOptions = z.infer<typeof linkOptionsSchema>;
