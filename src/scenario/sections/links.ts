import { z } from 'zod';
import { decibels } from '../../files/input/values.js';
import { linkOptionsSchema } from '../../files/links/options.js';

const seconds = z.number().min(0).max(1e12);

export const linksSchema = z.strictObject({
  file: z.string().min(1).describe('A k7 file, or a table of source, destination and RSSI or SNR'),
  ...linkOptionsSchema.shape,
  startSeconds: seconds.optional().describe("The file's time at the first slot of the warm-up; left out: 0"),
  firstRound: z
    .enum(['from-start', 'as-timed'])
    .optional()
    .describe("When each sender's first measurements begin to hold; left out: from-start for k7, else as-timed"),
  holdSeconds: seconds
    .positive()
    .optional()
    .describe('A link falls silent so long after its last row; left out: never'),
  afterEnd: z
    .enum(['hold', 'loop', 'silence'])
    .optional()
    .describe("Past the file's end; left out: hold, with a warning"),
  txPowerDbm: decibels
    .optional()
    .describe('That of the survey: the powers then follow linkBudget.txPowerDbm. Left out: they are as measured'),
});

export type LinkSettings = z.infer<typeof linksSchema>;
