import { z } from 'zod';
import { column, tableShape } from '../reading/options.js';
import { LAYOUT_CHOICES as CHOICES, LAYOUT_OPTION_HELP as HELP, UNIT_NAMES } from './option-names.js';

/** How to read a layout file. In a scenario these keys stand beside `topology.file`. */
export const layoutOptionsSchema = z.strictObject({
  format: z.enum(CHOICES.format).optional().describe(HELP.format),
  unit: z
    .union([z.enum(UNIT_NAMES), z.number().positive()], `give ${UNIT_NAMES.join(', ')} or the metres in one unit`)
    .optional()
    .describe(HELP.unit),
  idColumn: column.describe(HELP.idColumn),
  xColumn: column.describe(HELP.xColumn),
  yColumn: column.describe(HELP.yColumn),
  latColumn: column.describe(HELP.latColumn),
  lonColumn: column.describe(HELP.lonColumn),
  timeColumn: column.describe(HELP.timeColumn),
  powerColumn: column.describe(HELP.powerColumn),
  gainColumn: column.describe(HELP.gainColumn),
  relayColumn: column.describe(HELP.relayColumn),
  ...tableShape,
  sheet: column.describe(HELP.sheet),
  dimensions: z.literal(CHOICES.dimensions).optional().describe(HELP.dimensions),
  positions: z.string().min(1).optional().describe(HELP.positions),
  unplaced: z.enum(CHOICES.unplaced).optional().describe(HELP.unplaced),
  strays: z.enum(CHOICES.strays).optional().describe(HELP.strays),
  heights: z.enum(CHOICES.heights).optional().describe(HELP.heights),
  coincident: z.enum(CHOICES.coincident).optional().describe(HELP.coincident),
});

export type LayoutOptions = z.infer<typeof layoutOptionsSchema>;

/** The options that hold paths, which a scenario gives relative to itself. */
export const LAYOUT_PATH_OPTIONS: readonly string[] = ['positions'];
