import { z } from 'zod';
import { TABLE_CHOICES as CHOICES, TABLE_OPTION_HELP as HELP } from './option-names.js';

/** A column or a sheet, by its name or by its number from 1. */
export const column = z.union([z.string().min(1), z.int().min(1)]).optional();

/** The keys that layouts and link files share. Each describes `sheet` for itself. */
export const tableShape = {
  timeUnit: z.enum(CHOICES.timeUnit).optional().describe(HELP.timeUnit),
  dateOrder: z.enum(CHOICES.dateOrder).optional().describe(HELP.dateOrder),
  sheet: column,
  decimal: z.enum(CHOICES.decimal).optional().describe(HELP.decimal),
  encoding: z.string().min(1).optional().describe(HELP.encoding),
};
