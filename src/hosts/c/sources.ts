import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { isFile, isFolder, requireFile } from '../require-file.js';
import type { CSettings } from '../settings.js';

/** The package's folder of agents, with wanet.h in c/ and the files of `agent new` in templates/. */
export const AGENTS_FOLDER = join(dirname(createRequire(import.meta.url).resolve('wanet/package.json')), 'agents');
export const C_FOLDER = join(AGENTS_FOLDER, 'c');

/** A C program, with absolute paths. */
export interface CProject {
  sources: string[];
  include: string[];
  /** As NAME=VALUE. */
  defines: string[];
}

export function projectOf(file: string, { sources = [], include = [], defines = {} }: CSettings = {}): CProject {
  for (const source of [file, ...sources]) {
    requireFile(source);
    if (!source.endsWith('.c')) throw new InputError(`${source}: a C source's name ends in .c`);
  }
  for (const folder of include) {
    if (!isFolder(folder)) throw new InputError(`${folder}: no such folder`);
  }
  return {
    sources: [...new Set([file, ...sources].map((source) => resolve(source)))],
    include: [...include.map((folder) => resolve(folder)), C_FOLDER],
    defines: Object.entries(defines).map(([name, value]) => `${name}=${typeof value === 'boolean' ? +value : value}`),
  };
}

export function flagsOf({ include, defines }: CProject): string[] {
  return [...include.map((folder) => `-I${folder}`), ...defines.map((define) => `-D${define}`)];
}

export interface ProjectFiles {
  contents: Map<string, Uint8Array>;
  /** False when a macro names a header, which may then be one that was not found. */
  complete: boolean;
}

const DIRECTIVE = /^\s*(?:\/\*.*?\*\/\s*)*#.*/gm;
const FILE_NAME = /"([^"\n]+)"|<([^<>\n]+)>/g;
const COMPUTED_INCLUDE = /#\s*include\s*[^\s"<]/;

/** Every file that the compiler could read: whatever a directive or a define names, in any branch of an #if. */
export function readProject({ sources, include, defines }: CProject): ProjectFiles {
  const files: ProjectFiles = { contents: new Map(), complete: true };
  const visit = (path: string): void => {
    if (files.contents.has(path) || !isFile(path)) return;
    const content = readFileSync(path);
    files.contents.set(path, content);
    const text = content.toString().replace(/\\\r?\n/g, '');
    const directives: string[] = text.match(DIRECTIVE) ?? [];
    if (directives.some((line) => COMPUTED_INCLUDE.test(line))) files.complete = false;
    for (const [, quoted, angled] of [...directives, ...defines].join('\n').matchAll(FILE_NAME)) {
      for (const folder of [dirname(path), ...include]) visit(resolve(folder, quoted ?? angled));
    }
  };
  for (const source of sources) visit(source);
  return files;
}
