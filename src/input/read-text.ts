import { readFileSync } from 'node:fs';
import { InputError, messageOf } from '../errors.js';

/** The text of a user's file. */
export function readText(file: string): string {
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    throw new InputError(`${file}: cannot be read: ${messageOf(error)}`);
  }
  if (text.trim() === '') throw new InputError(`${file}: the file is empty`);
  return text;
}
