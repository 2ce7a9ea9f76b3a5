/** One compiler's build: an object for each source, the link, and Binaryen's passes. Each step is cached. */

import { join } from 'node:path';
import type { CSettings } from './c-settings.js';
import { type Compiled, cacheKey, readCached, writeCached } from './cache.js';
import type { Compilation, Compiler } from './compiler.js';
import { argsOf, type CProject, isCpp, readSource } from './sources.js';
import { compileFlags, LIBC_FOLDER, LINES, libraryFolders, linkFlags, SANITIZE, SHADOW_BYTES } from './wasm-flags.js';

export interface Build {
  project: CProject;
  settings: CSettings;
  exports: readonly string[];
  asyncify: readonly string[];
}

export interface BuiltModule extends Compiled {
  /** The sources that were not in the cache. */
  compiled: string[];
  cached: boolean;
}

/** Its message is the compiler's. */
export class CompileError extends Error {}

type Step = Compiled & { cached: boolean };

export async function buildModule(compiler: Compiler, build: Build): Promise<BuiltModule> {
  const { project, settings, exports, asyncify } = build;
  const units = unitsOf(compiler, build);
  const objects: Step[] = [];
  for (let first = 0; first < units.length; first += compiler.parallelJobs) {
    const steps = units.slice(first, first + compiler.parallelJobs).map(({ source, owner, flags }) => {
      const job = { args: [...flags, ...argsOf(owner, source)], files: readSource(owner, source) };
      return cachedStep(cacheKey([compiler.stamp, ...job.args], job.files), () => compiler.run(job));
    });
    objects.push(...(await Promise.all(steps)));
  }

  const args = linkFlags(compiler, settings, project.sources.some(isCpp), exports);
  const passes = { asyncify, emulateCasts: settings.emulateCasts ?? asyncify.length > 0 };
  const job = { args, files: new Map(), objects: objects.map(({ bytes }) => bytes) };
  const key = cacheKey([compiler.stamp, ...args, JSON.stringify(passes)], job.objects.entries());
  const linked = await cachedStep(key, async () => {
    const { bytes, messages } = await compiler.run(job);
    const isFinal = !bytes || (asyncify.length === 0 && !passes.emulateCasts);
    return { messages, bytes: isFinal ? bytes : await (await import('./rewrite.js')).rewrite(bytes, passes) };
  });
  const steps = [...objects, linked];
  return {
    bytes: linked.bytes,
    warnings: steps.flatMap(({ warnings }) => warnings || []).join('\n'),
    compiled: project.sources.filter((_, index) => !objects[index].cached),
    cached: steps.every(({ cached }) => cached),
  };
}

/** The user's sources, then the library's, which the user's macros and flags do not reach. */
function unitsOf(
  compiler: Compiler,
  { project, settings }: Build,
): { source: string; owner: CProject; flags: string[] }[] {
  const include = libraryFolders(compiler);
  const checks = settings.sanitize ? SANITIZE : [];
  const user = {
    ...project,
    include: [...project.include, ...include],
    flags: project.flags.filter((flag) => !(settings.sanitize && flag.startsWith('-O'))),
  };
  const library = { sources: [], include, preinclude: [], defines: [], flags: [] };
  const libraryUnit = (name: string, ...flags: string[]) => {
    const source = join(LIBC_FOLDER, name);
    return { source, owner: library, flags: [...compileFlags(compiler, source, true), ...flags] };
  };
  return [
    ...project.sources.map((source) => {
      const flags = [...compileFlags(compiler, source, !settings.sanitize), ...LINES, ...checks];
      return { source, owner: user, flags };
    }),
    libraryUnit('libc.c', ...checks),
    ...(settings.sanitize ? [libraryUnit('sanitizer.c', `-DSHADOW_BYTES=${SHADOW_BYTES}`)] : []),
  ];
}

async function cachedStep(key: string, run: () => Promise<Compilation>): Promise<Step> {
  const known = await readCached(key);
  if (known) return { ...known, cached: true };
  const { bytes, messages, readOtherFiles } = await run();
  if (!bytes) throw new CompileError(messages);
  if (!readOtherFiles) await writeCached(key, { bytes, warnings: messages });
  return { bytes, warnings: messages, cached: false };
}
