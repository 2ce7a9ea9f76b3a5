import { z } from 'zod';

/** How to read a layout file. In a scenario these keys stand beside `topology.file`. */
export const layoutOptionsSchema = z.strictObject({
  format: z.string().optional().describe('The format of the file; left out: recognised by content'),
});

export type LayoutOptions = z.infer<typeof layoutOptionsSchema>;

/** The options that hold paths, which a scenario gives relative to itself. */
export const LAYOUT_PATH_OPTIONS: readonly string[] = [];
