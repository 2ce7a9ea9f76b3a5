import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import { AGENTS_FOLDER } from '../c/sources.js';

/** Writes a working agent in the language of the file's ending. It never overwrites. */
export function newAgent(file: string): void {
  const text = templateFor(file);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: 'wx' });
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    const exists = code === 'EEXIST' && syscall === 'open';
    throw new InputError(exists ? `${file} already exists` : `${file}: cannot be written: ${messageOf(error)}`);
  }
}

function templateFor(file: string): string {
  const { name, ext } = parse(file);
  const read = (template: string): string => readFileSync(join(AGENTS_FOLDER, 'templates', template), 'utf8');
  if (ext === '.c' || ext === '.cpp') return read('agent.c');
  const typed = read('agent.ts').replace('my-agent', name.replace(/[^\p{L}\p{N}_.-]/gu, '-'));
  if (ext === '.ts' || ext === '.mts') return typed;
  if (ext === '.js' || ext === '.mjs') return typed.replace('type Agent, ', '').replace(': Agent', '');
  throw new InputError(`${file}: name a .c, .cpp, .ts or .js file`);
}
