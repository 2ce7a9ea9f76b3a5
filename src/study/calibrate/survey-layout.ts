/** The positions of a survey's nodes. */

import { InputError } from '../../errors.js';
import type { RaisedLayout } from '../../files/layouts/layout.js';
import type { LayoutOptions } from '../../files/layouts/options.js';
import { readRaisedLayout } from '../../files/layouts/read-layout.js';

/** A setting of a layout as messages name it, which is first as a flag that calibrate lacks. */
const LAYOUT_SETTING = /(?:--[a-z-]+ (?:"[^"]*"|[^\s"]+) )+\(((?:topology\.\w+: (?:"[^"]*"|[^\s",)]+)(?:, )?)+)\)/g;

function withSetFlags(message: string): string {
  return message.replace(LAYOUT_SETTING, (_, keys: string) =>
    keys.replace(/(?:, )?(topology\.\w+): /g, ' --set $1=').trim(),
  );
}

export function readSurveyLayout(file: string, options?: LayoutOptions): RaisedLayout {
  try {
    const layout = readRaisedLayout(file, options);
    if (!layout.movement) return { ...layout, warnings: layout.warnings.map(withSetFlags) };
  } catch (error) {
    if (error instanceof InputError) error.message = withSetFlags(error.message);
    throw error;
  }
  throw new InputError(
    `${file}: its nodes move, and a survey's must stand still. Save one moment with wanet layout --at.`,
  );
}
