/** Binaryen's passes. The lines cross them as a source map of one line, whose columns are offsets in the module. */

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { InputError } from '../../errors.js';
import { writeWhole } from '../../files/output/write-whole.js';
import { codeOffset, joinSections, splitSections } from '../wasm/binary.js';
import type { LineRow } from '../wasm/dwarf.js';
import { isDebugSection, linesSection, readLines } from '../wasm/line-table.js';
import { runCompiler } from './compilers.js';
import { inScratchFolder } from './scratch-folder.js';
import { wasmOptIn } from './wasm-opt.js';

export interface Passes {
  /** The imports, as MODULE.NAME, that may suspend the code that calls them. */
  asyncify?: readonly string[];
  /** Gives every function in the table one type, so that a call through a cast pointer works as on a chip. */
  emulateCasts?: boolean;
}

/** Those that the meter knows. */
const FEATURES =
  'mutable-globals nontrapping-float-to-int sign-ext simd multivalue bulk-memory reference-types tail-call';

export async function rewrite(
  original: Uint8Array,
  { asyncify = [], emulateCasts }: Passes,
  timeoutSeconds?: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const sections = splitSections(original);
  const input = joinSections(
    original,
    sections.filter((section) => !isDebugSection(section)),
  );
  return inScratchFolder(async (folder) => {
    const [module, map] = [join(folder, 'module.wasm'), join(folder, 'module.map')];
    writeWhole(module, input);
    writeWhole(map, toSourceMap(readLines(sections), codeOffset(input)));
    const { ok, messages } = await runCompiler(
      process.execPath,
      [
        ...['--liftoff-only', await wasmOptIn(folder)],
        ...[module, '--input-source-map', map, '-o', module, '--output-source-map', map, '--debuginfo'],
        ...FEATURES.split(' ').map((feature) => `--enable-${feature}`),
        ...(emulateCasts ? ['--fpcast-emu'] : []),
        ...(asyncify.length > 0
          ? ['--optimize-level=1', '--asyncify', `--pass-arg=asyncify-imports@${asyncify.join()}`]
          : []),
      ],
      timeoutSeconds,
    );
    if (!ok) throw new InputError(`Binaryen cannot rewrite the module: ${messages.slice(0, 500)}`);
    const output = await readFile(module);
    const rows = fromSourceMap(await readFile(map, 'utf8'), codeOffset(output));
    return joinSections(output, [...splitSections(output), linesSection(rows)]);
  });
}

function toSourceMap(rows: readonly LineRow[], codeStart: number): string {
  const sources = [...new Set(rows.map(({ file }) => file))];
  const segments = rows.map(
    ({ offset, file, line }): SourceMapSegment =>
      line > 0 ? [codeStart + offset, sources.indexOf(file), line - 1, 0] : [codeStart + offset],
  );
  return JSON.stringify({ version: 3, sources, names: [], mappings: encode([segments]) });
}

function fromSourceMap(json: string, codeStart: number): LineRow[] {
  const { sources, mappings } = JSON.parse(json);
  return decode(mappings)[0].map(([column, source, line]) => ({
    offset: column - codeStart,
    file: source === undefined ? '' : sources[source],
    line: (line ?? -1) + 1,
  }));
}
