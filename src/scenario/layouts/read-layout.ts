import { InputError } from '../../errors.js';
import type { Layout } from './layout.js';
import type { LayoutOptions } from './options.js';

export function readLayout(file: string, _options: LayoutOptions = {}): Layout {
  throw new InputError(`${file}: no layout reader knows this file`);
}
