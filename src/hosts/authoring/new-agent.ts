import { existsSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { InputError } from '../../errors.js';
import { createWhole } from '../../files/output/write-whole.js';
import { AGENTS_FOLDER } from '../c/sources.js';

export interface NewAgentOptions {
  /** Writes a stack, for a packet radio. A sketch is always one. */
  stack?: boolean;
}

/** Writes a working agent or stack in the language of the file's ending. It never overwrites. */
export function newAgent(file: string, { stack }: NewAgentOptions = {}): void {
  const text = templateFor(file, stack ? 'stack' : 'agent');
  if (existsSync(file) || !createWhole(file, text)) throw new InputError(`${file} already exists`);
}

function templateFor(file: string, kind: 'agent' | 'stack'): string {
  const { name, ext } = parse(file);
  const read = (template: string): string => readFileSync(join(AGENTS_FOLDER, 'templates', template), 'utf8');
  if (ext === '.ino') return read('sketch.ino');
  if (ext === '.c' || ext === '.cpp') return read(`${kind}.c`);
  const typed = read(`${kind}.ts`).replace(`my-${kind}`, name.replace(/[^\p{L}\p{N}_.-]/gu, '-'));
  if (ext === '.ts' || ext === '.mts') return typed;
  if (ext === '.js' || ext === '.mjs')
    return typed.replace(/type Agent, |, type Stack/, '').replace(/: (Agent|Stack)/, '');
  throw new InputError(`${file}: name a .c, .cpp, .ts or .js file`);
}
