import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { InputError, messageOf } from '../../errors.js';

/** Writes a map or a table, making its folder, but never over one of the `inputs` that it came from. */
export function saveLayoutFile(file: string, content: string, inputs: readonly string[]): void {
  try {
    const target = statSync(file, { throwIfNoEntry: false });
    const isTarget = (input: string): boolean => {
      const { dev, ino } = statSync(input);
      return dev === target?.dev && ino === target.ino;
    };
    if (inputs.some(isTarget)) throw new Error('it is the file being read; choose another name');
    if (target && !target.isFile())
      throw new Error(target.isDirectory() ? 'it is a directory' : 'it is not a plain file');
    mkdirSync(dirname(file), { recursive: true });
    writeFileAtomic.sync(file, content);
  } catch (error) {
    throw new InputError(`${file}: cannot be written: ${messageOf(error)}`);
  }
}
