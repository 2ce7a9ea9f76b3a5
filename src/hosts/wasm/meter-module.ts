/** Makes any module safe to run on a node, whatever its ABI: known features, bounded memory and tables, and a meter. */

import { messageOf } from '../../errors.js';
import { codeOffset, joinSections, SECTION, splitSections, unsigned, vector } from './binary.js';
import { UnsupportedFeatureError } from './instructions.js';
import { isLibraryImport, SANITIZER_MODULE } from './library-imports.js';
import { isDebugSection, type LineTable, moveLines, readLines } from './line-table.js';
import { meter } from './meter.js';
import { type Code, HAS_MAXIMUM, readCode } from './read-code.js';

const MAX_PAGES = 256;
const MAX_TABLES = 4;
const MAX_TABLE_ENTRIES = 16_384;
const MEMORY_GROW = 0x40;

/** A sanitizing build is not optimised, and checks every access. The fuel is an int32_t. */
const SANITIZED_BUDGET_FACTOR = 100;
const MAX_BUDGET = 2e9;

interface MeterOptions {
  instructionBudget: number;
  /** Pages for the host's use, which follow the module's own. */
  extraPages: number;
  /** The functions that the ABI supplies in the module `wanet`, beside the C library's, and the header that has them. */
  services: readonly string[];
  header: string;
}

/** Plain data. */
export interface MeteredModule {
  /** Without debugging information, and so without paths. */
  bytes: Uint8Array<ArrayBuffer>;
  /** The names of the functions that it exports. */
  functions: string[];
  /** The module's own memory, before it grows. */
  pages: number;
  instructionBudget: number;
  isSanitized: boolean;
  lines: LineTable;
}

/** Throws an Error that says what is wrong with the module. */
export function meterModule(original: Uint8Array<ArrayBuffer>, options: MeterOptions): MeteredModule {
  const { module, code } = read(original);
  const imports = WebAssembly.Module.imports(module);
  const exports = WebAssembly.Module.exports(module);
  checkImports(imports, options);
  if (!exports.some(({ name, kind }) => name === 'memory' && kind === 'memory')) {
    throw new Error('missing export memory');
  }
  const isSanitized = imports.some((entry) => entry.module === SANITIZER_MODULE);
  const factor = isSanitized ? SANITIZED_BUDGET_FACTOR : 1;
  const instructionBudget = Math.min(factor * options.instructionBudget, MAX_BUDGET);

  const bounded = { [SECTION.memory]: boundMemory(code, options.extraPages), [SECTION.table]: boundTables(code) };
  const originalSections = splitSections(original);
  const kept = originalSections
    .filter((section) => !isDebugSection(section))
    .map(({ id, content }) => ({ id, content: bounded[id] ?? content }));
  const { sections, moves } = meter(kept, code.bodies, instructionBudget);
  const bytes = joinSections(original, sections);
  return {
    bytes,
    functions: exports.filter(({ kind }) => kind === 'function').map(({ name }) => name),
    pages: code.memories[0].initial,
    instructionBudget,
    isSanitized,
    lines: moveLines(readLines(originalSections), moves, codeOffset(bytes)),
  };
}

/** A feature is named even where this Node does not know it. For a malformed module, V8's words are the better ones. */
function read(bytes: Uint8Array<ArrayBuffer>): { module: WebAssembly.Module; code: Code } {
  let code: Code;
  try {
    code = readCode(splitSections(bytes));
  } catch (error) {
    if (!(error instanceof UnsupportedFeatureError && hasMagic(bytes))) compile(bytes);
    throw error;
  }
  return { module: compile(bytes), code };
}

function hasMagic(bytes: Uint8Array): boolean {
  return Buffer.from('\0asm').equals(bytes.subarray(0, 4));
}

function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(bytes);
  } catch (error) {
    throw new Error(`not valid WebAssembly: ${messageOf(error).replace('WebAssembly.Module(): ', '')}`);
  }
}

function checkImports(imports: WebAssembly.ModuleImportDescriptor[], { services, header }: MeterOptions): void {
  const isSupplied = ({ module, name, kind }: WebAssembly.ModuleImportDescriptor): boolean =>
    kind === 'function' && ((module === 'wanet' && services.includes(name)) || isLibraryImport(module, name));
  const names = imports.filter((entry) => !isSupplied(entry)).map(({ module, name }) => `${module}.${name}`);
  if (names.length === 0) return;
  throw new Error(
    `forbidden import ${names.slice(0, 5).join(', ')}. It may import only what ${header} declares, and WASI preview 1`,
  );
}

function boundMemory({ memories: [{ initial, maximum = MAX_PAGES }], bodies }: Code, extraPages: number): Uint8Array {
  if (initial > MAX_PAGES) throw new Error(`it needs ${Math.ceil(initial / 16)} MiB of memory, and a node may have 16`);
  // Memories that cannot grow share their mappings, of which Linux gives a process 65,530.
  const grows = bodies.some(({ instructions }) => instructions.some(({ opcode }) => opcode === MEMORY_GROW));
  const mostPages = grows ? Math.min(maximum, MAX_PAGES) : initial;
  return vector([Uint8Array.from(limits(initial + extraPages, mostPages + extraPages))]);
}

function boundTables({ tables }: Code): Uint8Array {
  if (tables.length > MAX_TABLES) throw new Error(`it has ${tables.length} tables, and a node may have ${MAX_TABLES}`);
  const entries = tables.map(({ type, initial, maximum = MAX_TABLE_ENTRIES }) => {
    if (initial > MAX_TABLE_ENTRIES) {
      throw new Error(`it has a table of ${initial} entries, and a table may have ${MAX_TABLE_ENTRIES}`);
    }
    return Uint8Array.of(type, ...limits(initial, Math.min(maximum, MAX_TABLE_ENTRIES)));
  });
  return vector(entries);
}

function limits(initial: number, maximum: number): number[] {
  return [HAS_MAXIMUM, ...unsigned(initial), ...unsigned(maximum)];
}
