import { z } from 'zod';
import { LAYOUT_OPTION_HELP as HELP, LAYOUT_FORMATS, UNIT_NAMES } from './option-names.js';

const column = z.union([z.string().min(1), z.int().min(1)]).optional();

/** How to read a layout file. In a scenario these keys stand beside `topology.file`. */
export const layoutOptionsSchema = z.strictObject({
  format: z.enum(LAYOUT_FORMATS).optional().describe(HELP.format),
  unit: z
    .union([z.enum(UNIT_NAMES), z.number().positive()], `give ${UNIT_NAMES.join(', ')} or the metres in one unit`)
    .optional()
    .describe(HELP.unit),
  idColumn: column.describe(HELP.idColumn),
  xColumn: column.describe(HELP.xColumn),
  yColumn: column.describe(HELP.yColumn),
  latColumn: column.describe(HELP.latColumn),
  lonColumn: column.describe(HELP.lonColumn),
  decimal: z.enum(['point', 'comma']).optional().describe(HELP.decimal),
  encoding: z.string().min(1).optional().describe(HELP.encoding),
  dimensions: z.literal([2, 3]).optional().describe(HELP.dimensions),
  positions: z.string().min(1).optional().describe(HELP.positions),
  unplaced: z.enum(['skip', 'refuse']).optional().describe(HELP.unplaced),
  heights: z.enum(['drop', 'refuse']).optional().describe(HELP.heights),
  coincident: z.enum(['keep', 'merge', 'refuse']).optional().describe(HELP.coincident),
});

export type LayoutOptions = z.infer<typeof layoutOptionsSchema>;

/** The options that hold paths, which a scenario gives relative to itself. */
export const LAYOUT_PATH_OPTIONS: readonly string[] = ['positions'];
