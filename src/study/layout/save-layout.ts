import { statSync } from 'node:fs';
import { InputError } from '../../errors.js';
import { writing } from '../../files/output/draft.js';
import { type FileContents, writeTogether } from '../../files/output/write-whole.js';

/** Writes maps and tables, making their folders, but never over one of the `inputs` that they came from. */
export function saveLayoutFiles(contents: FileContents, inputs: readonly string[]): void {
  for (const file of Object.keys(contents)) {
    const objection = writing(file, () => objectionTo(file, inputs));
    if (objection) throw new InputError(`${file}: cannot be written: ${objection}`);
  }
  writeTogether(contents);
}

function objectionTo(file: string, inputs: readonly string[]): string | undefined {
  const target = statSync(file, { throwIfNoEntry: false });
  if (!target) return undefined;
  const isTarget = (input: string): boolean => {
    const { dev, ino } = statSync(input);
    return dev === target.dev && ino === target.ino;
  };
  if (inputs.some(isTarget)) return 'it is the file being read; choose another name';
  return target.isFile() || target.isDirectory() ? undefined : 'it is not a plain file';
}
