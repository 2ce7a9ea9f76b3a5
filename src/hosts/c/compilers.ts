import { execFile } from 'node:child_process';
import { realpathSync, statSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { findProgram } from '../find-program.js';
import { runBundled } from './bundled-clang.js';
import type { Compilation, Compiler } from './compiler.js';

const BUNDLED = '@yowasp/clang';
const OUTPUT = 'agent.wasm';
const TIMEOUT_MS = 120_000;

/** In order of preference. WANET_CLANG names one: a clang, or @yowasp/clang. */
export function findCompilers(): Compiler[] {
  const chosen = process.env.WANET_CLANG;
  const found = (chosen ? [chosen] : ['clang', BUNDLED]).flatMap((name) => {
    const path = name === BUNDLED ? resolveBundled() : findProgram(name);
    if (!path) return [];
    const { size, mtimeMs } = statSync(path);
    const run: Compiler['run'] = name === BUNDLED ? runBundled : (args) => runInstalled(path, args);
    return [{ name, stamp: `${realpathSync(path)} ${size} ${mtimeMs}`, run }];
  });
  if (chosen && found.length === 0) throw new InputError(`WANET_CLANG names ${chosen}, which is not installed`);
  return found;
}

/** Runs a compiler on this machine, with no shell. */
export function runCompiler(program: string, args: readonly string[]): Promise<{ ok: boolean; messages: string }> {
  return new Promise((resolve) => {
    execFile(program, args, { timeout: TIMEOUT_MS, maxBuffer: 2 ** 26 }, (error, _stdout, stderr) => {
      const silence = error?.killed ? `it was stopped after ${TIMEOUT_MS / 1000} s` : error?.message;
      resolve({ ok: !error, messages: stderr.trimEnd() || (silence ?? '') });
    });
  });
}

async function runInstalled(clang: string, args: readonly string[]): Promise<Compilation> {
  const folder = await mkdtemp(join(tmpdir(), 'wanet-c-'));
  try {
    const { ok, messages } = await runCompiler(clang, [...args, '-o', join(folder, OUTPUT)]);
    return ok ? { bytes: new Uint8Array(await readFile(join(folder, OUTPUT))), messages } : { messages };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function resolveBundled(): string | undefined {
  try {
    return createRequire(import.meta.url).resolve(BUNDLED);
  } catch {
    return undefined;
  }
}
