import { readDecoded } from '../../input/read-text.js';
import { readTable } from './formats/table.js';
import type { Layout } from './layout.js';
import type { LayoutOptions } from './options.js';
import { toLayout } from './to-layout.js';

export function readLayout(file: string, options: LayoutOptions = {}): Layout {
  const source = { file, text: readDecoded(file, options.encoding).text, options, warnings: [] };
  return toLayout(source, 'table', readTable(source));
}
