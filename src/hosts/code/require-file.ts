import { type Stats, statSync } from 'node:fs';
import { InputError } from '../../errors.js';

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

export function requireFile(path: string): void {
  if (!isFile(path)) throw new InputError(`${path}: no such file`);
}
