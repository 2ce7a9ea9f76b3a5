/** Files that are whole or absent. Those of one command replace older ones only when all of them are on the disk. */

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Content, Draft, type DraftOptions, writing } from './draft.js';

/** Null stands for a file that must go, as it would be taken for one of the new. */
export type FileContents = Record<string, Content | null>;

export type AppendToLog = (content: Content) => void;

/** Files that stand or fall together: after any failure, none is left and `publish` does nothing. */
export class FileSet {
  private drafts: Draft[] = [];
  private outdated: string[] = [];

  add(file: string, content: Content | null, options?: DraftOptions): void {
    if (content === null) {
      this.outdated.push(file);
      return;
    }
    this.orDiscard(() => {
      const draft = this.open(file, options);
      draft.append(content);
      draft.finish();
    });
  }

  /** For a file that grows with a run. */
  addLog(file: string): AppendToLog {
    const draft = this.orDiscard(() => this.open(file, { isLog: true }));
    return (content) => {
      if (this.drafts.includes(draft)) this.orDiscard(() => draft.append(content));
    };
  }

  publish(): void {
    this.orDiscard(() => {
      for (const draft of this.drafts) draft.finish();
      for (const draft of this.drafts) draft.publish();
    });
    this.drafts = [];
    for (const file of this.outdated.splice(0)) writing(file, () => rmSync(file, { force: true }));
  }

  discard(): void {
    this.outdated = [];
    for (const draft of this.drafts.splice(0)) draft.discard();
  }

  private open(file: string, options?: DraftOptions): Draft {
    const draft = new Draft(file, options);
    this.drafts.push(draft);
    return draft;
  }

  private orDiscard<Value>(act: () => Value): Value {
    try {
      return act();
    } catch (error) {
      this.discard();
      throw error;
    }
  }
}

export function writeWhole(file: string, content: Content, options?: DraftOptions): void {
  writeTogether({ [file]: content }, options);
}

export function writeTogether(contents: FileContents, options?: DraftOptions): void {
  const files = new FileSet();
  for (const [file, content] of Object.entries(contents)) files.add(file, content, options);
  files.publish();
}

/** Leaves the file alone if it is there, and says whether it was not. */
export function createWhole(file: string, content: Content): boolean {
  const draft = new Draft(file);
  try {
    draft.append(content);
    draft.finish();
    return draft.publishIfAbsent();
  } finally {
    draft.discard();
  }
}

export function inFolder(folder: string, byName: Iterable<[name: string, content: Content | null]>): FileContents {
  return Object.fromEntries([...byName].map(([name, content]) => [join(folder, name), content]));
}

export function jsonText(value: unknown, indent?: number): string {
  return `${JSON.stringify(value, null, indent)}\n`;
}
