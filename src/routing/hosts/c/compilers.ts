import { execFile } from 'node:child_process';
import { realpathSync, statSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command, Tree } from '@yowasp/clang';
import { InputError } from '../../../errors.js';
import { findProgram } from '../find-program.js';

const BUNDLED = '@yowasp/clang';
const OUTPUT = 'agent.wasm';
const TIMEOUT_MS = 120_000;

export interface Compilation {
  /** Left out when it failed. */
  bytes?: Uint8Array<ArrayBuffer>;
  messages: string;
}

export interface Compiler {
  name: string;
  /** Changes when the compiler does. */
  stamp: string;
  /** `files` holds all that it may read. */
  run(args: readonly string[], files: ReadonlyMap<string, Uint8Array>): Promise<Compilation>;
}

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

/** This clang is WebAssembly itself, and sees only a tree in memory, whose /tmp and /usr are its own. */
const TREE_ROOT = 'wanet-files';

/** The tree has no "..", but clang resolves that itself in a folder that is mapped, even onto itself. */
const OVERLAY = JSON.stringify({
  version: 0,
  roots: [{ type: 'directory-remap', name: `/${TREE_ROOT}`, 'external-contents': `/${TREE_ROOT}` }],
});

async function runBundled(args: readonly string[], files: ReadonlyMap<string, Uint8Array>): Promise<Compilation> {
  const { commands, Exit } = await import('@yowasp/clang');
  const chunks: Uint8Array[] = [];
  const keep = (bytes: Uint8Array | null): void => void (bytes && chunks.push(bytes.slice()));
  const messages = (): string => Buffer.concat(chunks).toString().replaceAll(`/${TREE_ROOT}`, '').trimEnd();
  const run = (command: Command, words: string[], tree: Tree): ReturnType<Command> =>
    command(words, tree, { stdout: () => {}, stderr: keep, fetchProgress: () => {}, decodeASCII: false });
  // Unlike clang, the linker loads the tools without reporting its progress on standard output.
  await run(commands['wasm-ld'], ['--version'], {});
  const moved = args.map((arg) =>
    arg.replace(/^(-I)?((?:\/|[A-Za-z]:\\).*)/, (_, flag = '', path) => flag + inTree(path)),
  );
  try {
    const tree = (await run(
      commands.clang,
      [...moved, '-ivfsoverlay', '/overlay', '-o', OUTPUT],
      treeOf(files),
    )) as Tree;
    const output = tree[OUTPUT];
    return { bytes: output instanceof Uint8Array ? new Uint8Array(output) : undefined, messages: messages() };
  } catch (error) {
    if (error instanceof Exit) return { messages: messages() };
    throw error;
  }
}

function inTree(path: string): string {
  return `/${TREE_ROOT}/${path.split(/[/\\]/).filter(Boolean).join('/')}`;
}

function treeOf(files: ReadonlyMap<string, Uint8Array>): Tree {
  const root: Tree = { overlay: OVERLAY };
  for (const [path, content] of files) {
    const names = inTree(path).split('/').slice(1);
    let folder = root;
    for (const name of names.slice(0, -1)) {
      if (!Object.hasOwn(folder, name)) folder[name] = {};
      folder = folder[name] as Tree;
    }
    folder[names[names.length - 1]] = content;
  }
  return root;
}
