import { statSync } from 'node:fs';
import { InputError } from '../../errors.js';

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function requireFile(path: string): void {
  if (!isFile(path)) throw new InputError(`${path}: no such file`);
}
