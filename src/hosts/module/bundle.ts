import { Console } from 'node:console';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import type { BuildFailure, BuildOptions, Message } from 'esbuild';
import { InputError, RunError } from '../../errors.js';
import { printableChunks } from '../../files/output/terminal.js';
import { admitCode, type CodePermissions } from '../code/admit-code.js';
import { requireFile } from '../code/require-file.js';
import { DEFAULT_TIMEOUT_SECONDS, finishesWithin } from '../code/time-limit.js';
import { BUNDLE_NAME, describeThrown } from './describe-thrown.js';

/** Left out of a bundle: they come from the wanet that runs it, so they need not resolve from the user's folder. */
const OWN_ENTRIES = ['wanet', 'wanet/agent'];

/** A user's TypeScript or JavaScript file with all that it imports, as one text that needs no file. */
export async function bundleModule(file: string, permissions: CodePermissions): Promise<string> {
  requireFile(file);
  admitCode(file, 'module', permissions);
  const path = resolve(file);
  try {
    // A tsconfig.json that happens to lie near would change the text, and so a sweep's digest of it. It is read only
    // for code that does not compile without it, as with `paths`.
    return await bundle(path, { tsconfigRaw: {} }).catch(() => bundle(path, {}));
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    throw new InputError(`${file} does not compile:\n${errors.map(formatMessage).join('\n')}`);
  }
}

async function bundle(path: string, options: Pick<BuildOptions, 'tsconfigRaw'>): Promise<string> {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    ...options,
    entryPoints: [path],
    absWorkingDir: dirname(path),
    bundle: true,
    write: false,
    platform: 'node',
    target: 'node20',
    // Unlike an ES module, this runs synchronously, and so under a time limit.
    format: 'cjs',
    external: OWN_ENTRIES,
    define: {
      'import.meta.url': JSON.stringify(pathToFileURL(path).href),
      'import.meta.dirname': JSON.stringify(dirname(path)),
    },
    sourcemap: 'inline',
    sourcesContent: false,
    logLevel: 'silent',
  });
  return outputFiles[0].text;
}

function formatMessage({ text, location }: Message): string {
  const cause = text.startsWith('Top-level await') ? 'top-level await is not supported' : text;
  if (!location) return cause;
  return `${location.file}:${location.line}:${location.column + 1}: ${cause}\n  ${location.lineText.slice(0, 200)}`;
}

interface ImportOptions {
  /** Names the module in errors. */
  file?: string;
  timeoutSeconds?: number;
}

/** Runs a bundle's top level afresh, and returns its exports. */
export async function importBundle(source: string, options: ImportOptions = {}): Promise<Record<string, unknown>> {
  const { file = 'the module', timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = options;
  const module = { exports: {} };
  const scope = { module, exports: module.exports, require: await requireFor(source), ...replacedGlobals() };
  let finished: boolean;
  try {
    const topLevel = compileFunction(source, Object.keys(scope), { filename: BUNDLE_NAME });
    finished = finishesWithin(timeoutSeconds, () => topLevel(...Object.values(scope)));
  } catch (error) {
    throw new RunError(`${file} failed while it was imported: ${describeThrown(error, source)}`);
  }
  if (!finished) throw new RunError(`${file} was still being imported after ${timeoutSeconds} s: an endless loop?`);
  return module.exports;
}

async function requireFor(source: string): Promise<(name: string) => unknown> {
  const used = OWN_ENTRIES.filter((name) => source.includes(`require("${name}")`));
  const entries = new Map(await Promise.all(used.map(async (name) => [name, await import(name)] as const)));
  const requireBuiltIn = createRequire(import.meta.url);
  return (name) => entries.get(name) ?? requireBuiltIn(name);
}

/** Standard output is for results, a timer would outlive the run, and an exit would pass for its end. */
function replacedGlobals(): Record<string, unknown> {
  const refusal = (cause: string) => (): never => {
    throw new Error(cause);
  };
  const noTimer = refusal('it cannot use timers: count slots instead');
  const toText = printableChunks();
  const output = new Writable({
    write(chunk, _encoding, done) {
      process.stderr.write(toText(chunk));
      done();
    },
  });
  return {
    console: new Console(output),
    process: Object.create(process, {
      exit: { value: refusal('it called process.exit') },
      stdout: { value: output },
      stderr: { value: output },
    }),
    setTimeout: noTimer,
    setInterval: noTimer,
    setImmediate: noTimer,
  };
}
