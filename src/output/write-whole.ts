/**
 * Files that are whole or absent, even when machines write the same name on a shared disk. write-file-atomic names its
 * drafts by process id, which containers share, and cannot refuse to replace a file.
 */

import { randomUUID } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, RunError } from '../errors.js';

export const DRAFT_PREFIX = '.draft-';

export function writeWhole(file: string, text: string): void {
  throughDraft(file, text, (draft) => renameSync(draft, file));
}

/** Leaves the file alone if it is there. Of several writers at once, one wins. */
export function createWhole(file: string, text: string): void {
  throughDraft(file, text, (draft) => {
    try {
      linkSync(draft, file);
    } catch {
      // Either another writer won, or this file system has no links.
      if (!existsSync(file)) renameSync(draft, file);
    }
  });
}

function throughDraft(file: string, text: string, publish: (draft: string) => void): void {
  const draft = join(dirname(file), DRAFT_PREFIX + randomUUID());
  try {
    mkdirSync(dirname(file), { recursive: true });
    try {
      writeFileSync(draft, text, { flush: true });
      publish(draft);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw new RunError(`${file}: cannot be written: ${messageOf(error)}`);
  }
}
