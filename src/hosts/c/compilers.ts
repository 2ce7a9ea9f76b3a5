import { execFile } from 'node:child_process';
import { realpathSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError, RunError } from '../../errors.js';
import { writeWhole } from '../../files/output/write-whole.js';
import { findProgram } from '../code/find-program.js';
import { runBundled } from './bundled-clang.js';
import type { Compilation, Compiler, Job } from './compiler.js';
import { inScratchFolder } from './scratch-folder.js';

const BUNDLED = '@yowasp/clang';
const OUTPUT = 'agent.wasm';
const TIMEOUT_SECONDS = 120;
/** How a compiler, or a tool that it starts, says that the disk is at fault and not the source. */
const DISK_FAILURE = /File size limit exceeded|File too large|No space left on device|Disk quota exceeded/;

/** In order of preference. WANET_CLANG names one: a clang, or @yowasp/clang. */
export function findCompilers(): Compiler[] {
  const chosen = process.env.WANET_CLANG;
  const found = (chosen ? [chosen] : ['clang', BUNDLED]).flatMap((name): Compiler[] => {
    const path = name === BUNDLED ? resolveBundled() : findProgram(name);
    if (!path) return [];
    const { size, mtimeMs } = statSync(path);
    const common = { name, stamp: `${realpathSync(path)} ${size} ${mtimeMs}`, hasLibrary: true };
    if (name === BUNDLED) return [{ ...common, target: 'wasm32-wasip1', parallelJobs: 1, run: runBundled }];
    const installed = { ...common, parallelJobs: availableParallelism(), run: (job: Job) => runInstalled(path, job) };
    // Sysroots have one name or the other, by their age.
    return [
      { ...installed, target: 'wasm32-wasi' },
      { ...installed, target: 'wasm32-wasip1' },
      { ...installed, target: 'wasm32-unknown-unknown', hasLibrary: false },
    ];
  });
  if (chosen && found.length === 0) throw new InputError(`WANET_CLANG names ${chosen}, which is not installed`);
  return found;
}

/** Runs a compiler on this machine, with no shell. */
export function runCompiler(
  program: string,
  args: readonly string[],
  timeoutSeconds = TIMEOUT_SECONDS,
): Promise<{ ok: boolean; messages: string }> {
  return new Promise((settle, fail) => {
    execFile(
      program,
      args,
      { timeout: Math.ceil(1000 * timeoutSeconds), maxBuffer: 2 ** 26 },
      (error, _stdout, stderr) => {
        const diskFailure = error?.signal === 'SIGXFSZ' ? 'File size limit exceeded' : DISK_FAILURE.exec(stderr)?.[0];
        if (error && diskFailure)
          return fail(new RunError(`${args[args.lastIndexOf('-o') + 1]}: cannot be written: ${diskFailure}`));
        if (error?.killed)
          return fail(
            new InputError(
              `a step of the build was stopped after ${timeoutSeconds} s. If it needs longer, raise routing.c.timeoutSeconds`,
            ),
          );
        settle({ ok: !error, messages: stderr.trimEnd() || (error?.message ?? '') });
      },
    );
  });
}

function runInstalled(clang: string, { args, files, objects = [], timeoutSeconds }: Job): Promise<Compilation> {
  return inScratchFolder(async (folder) => {
    const [output, rule] = [join(folder, OUTPUT), join(folder, 'rule')];
    const paths = objects.map((_, index) => join(folder, `${index}.o`));
    for (const [index, path] of paths.entries()) writeWhole(path, objects[index]);
    const inputs = paths.length > 0 ? paths : ['-MMD', '-MT', 'object', '-MF', rule];
    const { ok, messages } = await runCompiler(clang, [...inputs, ...args, '-o', output], timeoutSeconds);
    if (!ok) return { messages };
    const read = paths.length > 0 ? [] : prerequisitesOf(await readFile(rule, 'utf8'));
    const readOtherFiles = read.some((path) => !files.has(resolve(path)));
    return { bytes: new Uint8Array(await readFile(output)), messages, readOtherFiles };
  });
}

/** Of a rule for make, in which a backslash escapes a space. */
function prerequisitesOf(rule: string): string[] {
  const words = rule.replace(/\\\r?\n/g, ' ').match(/(?:\\ |\S)+/g) ?? [];
  return words.slice(1).map((word) => word.replace(/\\([ #])|\$(\$)/g, '$1$2'));
}

function resolveBundled(): string | undefined {
  try {
    return createRequire(import.meta.url).resolve(BUNDLED);
  } catch {
    return undefined;
  }
}
