/** One compiler's build: an object for each source, the link, and Binaryen's passes. Each step is cached. */

import { join } from 'node:path';
import type { CSettings } from '../code/c-settings.js';
import { type Compiled, cacheKey, readCached, writeCached } from './cache.js';
import type { Compilation, Compiler, Job } from './compiler.js';
import { argsOf, type CProject, isCpp, sourceReader } from './sources.js';
import { compileFlags, LIBC_FOLDER, LINES, libraryFolders, linkFlags, SANITIZE, SHADOW_BYTES } from './wasm-flags.js';

export interface Build {
  project: CProject;
  settings: CSettings;
  exports: readonly string[];
}

export interface BuiltModule extends Compiled {
  /** The sources that were not in the cache. */
  compiled: string[];
  cached: boolean;
}

/** Its message is the compiler's. */
export class CompileError extends Error {
  constructor(
    message: string,
    /** Undefined if it was the link that failed. */
    readonly source: string | undefined,
  ) {
    super(message);
  }
}

type SourceJob = Job & { source: string };
type Step = Compiled & { cached: boolean };

export async function buildModule(compiler: Compiler, build: Build): Promise<BuiltModule> {
  const { project, settings, exports } = build;
  const { timeoutSeconds } = settings;
  const run = (job: Job): Promise<Compilation> => compiler.run({ ...job, timeoutSeconds });
  const jobs = jobsOf(compiler, build);
  const objects: Step[] = [];
  for (let first = 0; first < jobs.length; first += compiler.parallelJobs) {
    const steps = jobs
      .slice(first, first + compiler.parallelJobs)
      .map((job) => cachedStep(cacheKey([compiler.stamp, ...job.args], job.files), () => run(job), job.source));
    objects.push(...(await Promise.all(steps)));
  }

  const args = linkFlags(compiler, settings, project.sources.some(isCpp), exports);
  const passes = { emulateCasts: settings.emulateCasts ?? false };
  const job = { args, files: new Map(), objects: objects.map(({ bytes }) => bytes) };
  const key = cacheKey([compiler.stamp, ...args, JSON.stringify(passes)], job.objects.entries());
  const linked = await cachedStep(key, async () => {
    const { bytes, messages } = await run(job);
    const isFinal = !bytes || !passes.emulateCasts;
    return {
      messages,
      bytes: isFinal ? bytes : await (await import('./rewrite.js')).rewrite(bytes, passes, timeoutSeconds),
    };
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
function jobsOf(compiler: Compiler, { project, settings }: Build): SourceJob[] {
  const include = libraryFolders(compiler);
  const checks = settings.sanitize ? SANITIZE : [];
  const user = {
    ...project,
    include: [...project.include, ...include],
    flags: project.flags.filter((flag) => !(settings.sanitize && flag.startsWith('-O'))),
  };
  const library = { sources: [], include, preinclude: [], defines: [], flags: [] };
  const [readUser, readLibrary] = [sourceReader(user), sourceReader(library)];
  const userJob = (source: string): SourceJob => ({
    source,
    args: [...compileFlags(compiler, source, !settings.sanitize), ...LINES, ...checks, ...argsOf(user, source)],
    files: readUser(source),
  });
  const libraryJob = (name: string, ...flags: string[]): SourceJob => {
    const source = join(LIBC_FOLDER, name);
    return {
      source,
      args: [...compileFlags(compiler, source, true), ...flags, ...argsOf(library, source)],
      files: readLibrary(source),
    };
  };
  return [
    ...project.sources.map(userJob),
    libraryJob('libc.c', ...checks),
    ...(settings.sanitize ? [libraryJob('sanitizer.c', `-DSHADOW_BYTES=${SHADOW_BYTES}`)] : []),
  ];
}

async function cachedStep(key: string, run: () => Promise<Compilation>, source?: string): Promise<Step> {
  const known = await readCached(key);
  if (known) return { ...known, cached: true };
  const { bytes, messages, readOtherFiles } = await run();
  if (!bytes) throw new CompileError(messages, source);
  if (!readOtherFiles) await writeCached(key, { bytes, warnings: messages });
  return { bytes, warnings: messages, cached: false };
}
