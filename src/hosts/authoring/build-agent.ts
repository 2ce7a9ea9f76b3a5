import { statSync } from 'node:fs';
import { dirname, extname, join, parse, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { writeWhole } from '../../files/output/write-whole.js';
import { MODULE_EXTENSIONS } from '../agent/prepare-agent.js';
import { prepareWasm } from '../agent/wasm-agent.js';
import { compileToProgram } from '../c/compile-to-program.js';
import { compileToWasm } from '../c/compile-to-wasm.js';
import { emulatorFor } from '../c/emulator.js';
import { withRelativePaths } from '../c/relative-paths.js';
import { isCSource } from '../c/sources.js';
import { admitCode, type CodePermissions } from '../code/admit-code.js';
import { findProgram } from '../code/find-program.js';
import { isFile, isFolder } from '../code/require-file.js';
import { type CSettings, type HostSettings, hostSettingsSchema } from '../code/settings.js';
import { prepareModule } from '../module/module-host.js';
import { compileStackProgram } from '../stack/compile-program.js';
import { type Entry, nameOf } from '../stack/firmware-abi.js';
import { compileFirmware, prepareFirmware } from '../stack/prepare-firmware.js';
import { isStack } from './is-stack.js';

export interface BuildAgentOptions extends CSettings, Omit<CodePermissions, 'allowExec'> {
  /** A file or a folder. Left out: beside the source. */
  out?: string;
  /** Builds C as a program, with this compiler, instead of as WebAssembly. */
  cc?: string;
  /** More arguments for `cc`. */
  ccFlags?: readonly string[];
  /** Whether it is a stack. Left out: told by the header that it includes, or the hooks that it names. */
  stack?: boolean;
}

export interface BuildAgentResult {
  format: 'wanet-agent-build';
  version: 1;
  kind: 'wasm' | 'program' | 'module';
  file: string;
  bytes: number;
  compiler: string;
  warnings: string;
  /** For WebAssembly: the hooks that were found, and the size of the statics and constants. */
  hooks?: string[];
  memoryBytesPerNode?: number;
  /** For a program: the words that go before it in exec:, such as qemu-arm. */
  emulator?: string[];
  /** True for a stack. */
  stack?: true;
}

/** Compiles C to WebAssembly or to a program, or bundles a module with all that it imports. */
export async function buildAgent(source: string, options: BuildAgentOptions = {}): Promise<BuildAgentResult> {
  const { stack = await isStack(source, options, { noCode: options.noCode }), ...rest } = options;
  return { ...(await build(source, stack, rest)), ...(stack && { stack }) };
}

async function build(source: string, stack: boolean, options: BuildAgentOptions): Promise<BuildAgentResult> {
  const { out, cc, ccFlags = [], noCode, onCode, ...c } = options;
  const settings = hostSettingsSchema.parse({});
  const isC = isCSource(source);
  if (!isC && !MODULE_EXTENSIONS.includes(extname(source)))
    throw new InputError(`${source}: name a .c, .cpp, .ts or .js file`);
  if (!isC && cc !== undefined) throw new InputError(`${source}: only C is built with --cc`);
  if (cc === undefined && ccFlags.length > 0) throw new InputError(`${ccFlags[0]}: compiler flags need --cc`);

  if (!isC) {
    const file = outputFile(source, out, '.bundle.cjs');
    writeWhole(file, (await prepareModule(source, settings, { nodeCount: 1, noCode, onCode })).source);
    return resultOf('module', file, 'esbuild', '');
  }
  admitCode(source, 'other', { noCode });
  if (cc !== undefined) {
    const file = outputFile(source, out, '');
    const warnings = await (stack ? compileStackProgram : compileToProgram)(source, c, {
      cc,
      out: file,
      flags: ccFlags,
    });
    return { ...resultOf('program', file, cc, warnings), emulator: emulatorFor(file, cc) };
  }
  const file = outputFile(source, out, '.wasm');
  const { bytes, compiler, warnings } = await (stack ? compileFirmware : compileToWasm)(
    source,
    withRelativePaths(source, c),
  );
  const found = stack ? await inspectStack(bytes, source, { ...settings, c }) : inspectAgent(bytes, source, settings);
  writeWhole(file, bytes);
  return { ...resultOf('wasm', file, compiler, warnings), ...found };
}

type Findings = Pick<BuildAgentResult, 'hooks' | 'memoryBytesPerNode'>;

function inspectAgent(bytes: Uint8Array<ArrayBuffer>, source: string, settings: HostSettings): Findings {
  const { hooks, dataBytes } = prepareWasm(bytes, source, settings);
  const optional = hooks.filter((hook) => hook !== 'choose');
  return { hooks: optional.map((hook) => `wanet_${hook}`), memoryBytesPerNode: dataBytes };
}

async function inspectStack(bytes: Uint8Array<ArrayBuffer>, source: string, settings: HostSettings): Promise<Findings> {
  const { entries, dataBytes } = await prepareFirmware(bytes, source, settings);
  const hooks = (Object.keys(entries) as Entry[]).filter((entry) => entry !== 'constructors').map(nameOf);
  return { hooks, memoryBytesPerNode: dataBytes };
}

function resultOf(kind: BuildAgentResult['kind'], file: string, compiler: string, warnings: string): BuildAgentResult {
  return { format: 'wanet-agent-build', version: 1, kind, file, bytes: statSync(file).size, compiler, warnings };
}

/** `ending` is empty for a program. Only an earlier output is ever replaced. */
function outputFile(source: string, out = dirname(source), ending: string): string {
  const namesFolder = /[/\\]$/.test(out) || isFolder(out) || (ending !== '' && extname(out) === '');
  const file = namesFolder ? join(out, parse(source).name + ending) : out;
  if (!file.endsWith(ending)) throw new InputError(`${file}: the output's name must end in ${ending}`);
  if (resolve(file) === resolve(source) || (ending === '' && isFile(file) && !findProgram(resolve(file)))) {
    throw new InputError(`${file}: it exists, and is not an earlier output`);
  }
  return file;
}
