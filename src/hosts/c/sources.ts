import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, join, relative, resolve, sep } from 'node:path';
import { InputError } from '../../errors.js';
import type { CSettings } from '../code/c-settings.js';
import { isFile, isFolder, requireFile } from '../code/require-file.js';

const require = createRequire(import.meta.url);

/** The package's folder of agents, with wanet.h in c/ and the files of `agent new` in templates/. */
export const AGENTS_FOLDER = join(dirname(require.resolve('wanet/package.json')), 'agents');
export const C_FOLDER = join(AGENTS_FOLDER, 'c');

const CPP_EXTENSIONS = ['.cpp', '.cc', '.cxx', '.ino'];

export const isCpp = (file: string): boolean => CPP_EXTENSIONS.includes(extname(file));
export const isCSource = (file: string): boolean => extname(file) === '.c' || isCpp(file);

/** A C or C++ program, with absolute paths. */
export interface CProject {
  sources: string[];
  include: string[];
  preinclude: string[];
  /** As NAME=VALUE. */
  defines: string[];
  flags: string[];
}

export function projectOf(file: string, settings: CSettings = {}): CProject {
  const { defines = {}, preinclude = [], flags = [] } = settings;
  const sources = [file, ...(settings.sources ?? []).flatMap((pattern) => expand(pattern, 'file'))];
  const include = (settings.include ?? []).flatMap((pattern) => expand(pattern, 'folder'));
  for (const path of [...sources, ...preinclude]) requireFile(path);
  for (const source of sources) {
    if (!isCSource(source)) throw new InputError(`${source}: a source's name ends in .c, ${CPP_EXTENSIONS.join(', ')}`);
  }
  return {
    sources: [...new Set(sources.map((source) => resolve(source)))],
    include: [...include.map((folder) => resolve(folder)), C_FOLDER],
    preinclude: preinclude.map((header) => resolve(header)),
    defines: Object.entries(defines).map(([name, value]) => `${name}=${typeof value === 'boolean' ? +value : value}`),
    flags,
  };
}

/** What a path or a glob names, in order. The folders that exist are taken as they are written. */
function expand(pattern: string, kind: 'file' | 'folder'): string[] {
  if ((kind === 'file' ? isFile : isFolder)(pattern)) return [pattern];
  let cwd = dirname(resolve(pattern));
  while (!isFolder(cwd) && cwd !== dirname(cwd)) cwd = dirname(cwd);
  const glob: typeof import('fast-glob') = require('fast-glob');
  const only = { onlyFiles: kind === 'file', onlyDirectories: kind === 'folder' };
  const rest = relative(cwd, pattern).replaceAll(sep, '/');
  const found = glob.sync(rest, { cwd, ...only, followSymbolicLinks: false, suppressErrors: true });
  if (kind === 'folder' && rest === '**') found.push('.');
  if (found.length === 0) throw new InputError(`${pattern}: no such ${kind}`);
  return found.sort().map((path) => join(cwd, path));
}

/** What the project tells the compiler about one source. A -std flag applies to its own language alone. */
export function argsOf({ include, preinclude, defines, flags }: CProject, source: string): string[] {
  return [
    ...include.map((folder) => `-I${folder}`),
    ...defines.map((define) => `-D${define}`),
    ...preinclude.flatMap((header) => ['-include', header]),
    ...flags.filter((flag) => !flag.startsWith('-std=') || flag.includes('++') === isCpp(source)),
    ...['-c', '-x', isCpp(source) ? 'c++' : 'c', source],
  ];
}

const DIRECTIVE = /^\s*(?:\/\*.*?\*\/\s*)*#.*/gm;
const FILE_NAME = /"([^"\n]+)"|<([^<>\n]+)>/g;

/**
 * Gives every file that the compiler could read for a source: whatever a directive or a define names, in any branch of
 * an #if. Sources share most headers, so each path is looked at once.
 */
export function sourceReader({
  include,
  preinclude,
  defines,
  flags,
}: CProject): (source: string) => Map<string, Uint8Array> {
  const exists = memoised(isFile);
  const scan = memoised((path) => {
    const content = readFileSync(path);
    const text = content.toString().replace(/\\\r?\n/g, '');
    const names = [...(text.match(DIRECTIVE) ?? []), ...defines, ...flags].join('\n').matchAll(FILE_NAME);
    const folders = [dirname(path), ...include];
    const paths = [...names].flatMap(([, quoted, angled]) =>
      folders.map((folder) => resolve(folder, quoted ?? angled)),
    );
    return { content, named: paths.filter(exists) };
  });
  return (source) => {
    const paths = new Set([source, ...preinclude]);
    for (const path of paths) for (const named of scan(path).named) paths.add(named);
    return new Map([...paths].map((path) => [path, scan(path).content]));
  };
}

function memoised<Value>(compute: (path: string) => Value): (path: string) => Value {
  const known = new Map<string, Value>();
  return (path) => {
    if (!known.has(path)) known.set(path, compute(path));
    return known.get(path) as Value;
  };
}
