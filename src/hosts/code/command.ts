/** `exec:PROGRAM ARGUMENT…`: words between spaces, or in double quotes as in JSON. No shell ever sees them. */

import { resolve } from 'node:path';
import { InputError } from '../../errors.js';

const PREFIX = 'exec:';
const WORD = /"(?:[^"\\]|\\.)*"(?!\S)|\S+/g;

export function isCommand(reference: string): boolean {
  return reference.startsWith(PREFIX);
}

export function parseCommand(reference: string): string[] {
  const words: string[] = reference.slice(PREFIX.length).match(WORD) ?? [];
  if (words.length === 0) throw new InputError(`agent "${reference}": name a program, as in exec:./mine`);
  return words.map((word) => {
    if (!word.includes('"')) return word;
    try {
      return JSON.parse(word.startsWith('"') ? word : '');
    } catch {
      throw new InputError(`agent "${reference}": put quotes around a whole word, as in JSON, unlike ${word}`);
    }
  });
}

export function formatCommand(words: readonly string[]): string {
  return PREFIX + words.map((word) => (/^[^\s"]+$/.test(word) ? word : JSON.stringify(word))).join(' ');
}

/** Makes absolute a program with a folder in its name, and any argument that starts with ./ or ../ */
export function anchorCommand(reference: string, folder: string): string {
  const isPath = (word: string, place: number): boolean => (place === 0 ? /[/\\]/ : /^\.\.?[/\\]/).test(word);
  return formatCommand(
    parseCommand(reference).map((word, place) => (isPath(word, place) ? resolve(folder, word) : word)),
  );
}
