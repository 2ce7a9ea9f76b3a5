/** The only code that writes to a file. A draft's name is random, since machines on one disk share process ids. */

import { randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fchmodSync,
  fsyncSync,
  linkSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, messageOf, RunError } from '../../errors.js';

export const DRAFT_PREFIX = '.draft-';

/** What another name would mend, unlike a full or failing disk. */
const BAD_PATH_CODES = ['EACCES', 'EEXIST', 'EISDIR', 'ELOOP', 'ENAMETOOLONG', 'ENOENT', 'ENOTDIR', 'EROFS'];

export type Content = string | Uint8Array;

export interface DraftOptions {
  /** If the name is free, the draft takes it at once, so that it can be read as it grows and outlives a killed run. */
  isLog?: boolean;
  isProgram?: boolean;
}

/** A file in the making, beside the one that it will replace. A pipe or a device is written to directly. */
export class Draft {
  /** Where links lead. */
  private readonly target: string;
  private readonly path: string;
  private readonly isDevice: boolean;
  private descriptor: number | undefined;

  constructor(
    private readonly file: string,
    { isLog, isProgram }: DraftOptions = {},
  ) {
    // It may be a pipe: see standard-output.ts for `bigint`.
    const older = writing(file, () => statSync(file, { throwIfNoEntry: false, bigint: true }));
    if (older?.isDirectory()) throw new InputError(`${file}: cannot be written: it is a directory`);
    this.isDevice = older !== undefined && !older.isFile();
    this.target = older?.isFile() ? writing(file, () => realpathSync(file)) : file;
    this.path = this.isDevice || (isLog && !older) ? file : join(dirname(this.target), DRAFT_PREFIX + randomUUID());
    writing(file, () => {
      mkdirSync(dirname(file), { recursive: true });
      this.descriptor = openSync(this.path, 'w', isProgram ? 0o777 : 0o666);
    });
    if (older?.isFile() && !isProgram) this.keepMode(Number(older.mode));
  }

  /** Unlike writeSync, writeFileSync goes on after a short write, and so meets the error behind it. */
  append(content: Content): void {
    writing(this.file, () => writeFileSync(this.descriptor as number, content));
  }

  /** A network disk may tell only now that it is full. */
  finish(): void {
    const { descriptor } = this;
    if (descriptor === undefined) return;
    this.descriptor = undefined;
    writing(this.file, () => {
      try {
        if (!this.isDevice) fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
    });
  }

  publish(): void {
    if (this.path !== this.target) writing(this.file, () => renameSync(this.path, this.target));
  }

  /** Says whether the name was free. Of several writers at once, one wins. */
  publishIfAbsent(): boolean {
    try {
      linkSync(this.path, this.target);
    } catch {
      // Either another writer won, or this file system has no links.
      if (existsSync(this.target)) return false;
      this.publish();
    }
    return true;
  }

  discard(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    if (!this.isDevice) rmSync(this.path, { force: true });
  }

  private keepMode(mode: number): void {
    try {
      fchmodSync(this.descriptor as number, mode);
    } catch {
      // This file system has no modes.
    }
  }
}

/** Names `file` in whatever goes wrong. */
export function writing<Value>(file: string, act: () => Value): Value {
  try {
    return act();
  } catch (error) {
    const isBadPath = BAD_PATH_CODES.includes((error as NodeJS.ErrnoException).code ?? '');
    throw new (isBadPath ? InputError : RunError)(`${file}: cannot be written: ${messageOf(error)}`);
  }
}
