import { z } from 'zod';
import { LINK_CHOICES as CHOICES, LINK_OPTION_HELP as HELP } from './option-names.js';

const column = z.union([z.string().min(1), z.int().min(1)]).optional();

/** How to read a link file. In a scenario these keys stand beside `channel.links.file`. */
export const linkOptionsSchema = z.strictObject({
  channel: z
    .union([z.string().min(1), z.number()])
    .optional()
    .describe(HELP.channel),
  frameBytes: z.int().min(1).max(255).optional().describe(HELP.frameBytes),
  sourceColumn: column.describe(HELP.sourceColumn),
  destinationColumn: column.describe(HELP.destinationColumn),
  rssiColumn: column.describe(HELP.rssiColumn),
  snrColumn: column.describe(HELP.snrColumn),
  ratioColumn: column.describe(HELP.ratioColumn),
  channelColumn: column.describe(HELP.channelColumn),
  timeColumn: column.describe(HELP.timeColumn),
  levelUnit: z.enum(CHOICES.levelUnit).optional().describe(HELP.levelUnit),
  ratioUnit: z.enum(CHOICES.ratioUnit).optional().describe(HELP.ratioUnit),
  unknownNodes: z.enum(CHOICES.unknownNodes).optional().describe(HELP.unknownNodes),
  timeUnit: z.enum(CHOICES.timeUnit).optional().describe(HELP.timeUnit),
  dateOrder: z.enum(CHOICES.dateOrder).optional().describe(HELP.dateOrder),
  sheet: column.describe(HELP.sheet),
  decimal: z.enum(CHOICES.decimal).optional().describe(HELP.decimal),
  encoding: z.string().min(1).optional().describe(HELP.encoding),
});

export type LinkOptions = z.infer<typeof linkOptionsSchema>;
