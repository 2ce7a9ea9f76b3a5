import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { DRAFT_PREFIX } from './draft.js';
import { createWhole, jsonText } from './write-whole.js';

const LOCK_FILE_NAME = '.wanet-lock';
/** A process on another machine cannot be asked whether it lives, so a holder touches its lock. */
const TOUCH_EVERY_MS = 5_000;
const LAPSE_MS = 60_000;

interface Holder {
  version: 1;
  host: string;
  pid: number;
}

/** Keeps other runs out of a folder until `work` ends. The lock of a killed run is taken over. */
export async function holdingFolder<Value>(folder: string, work: () => Promise<Value>): Promise<Value> {
  const lock = join(folder, LOCK_FILE_NAME);
  const self: Holder = { version: 1, host: hostname(), pid: process.pid };
  while (!createWhole(lock, jsonText(self))) {
    const holder = livingHolderOf(lock, self);
    if (holder)
      throw new InputError(
        `${folder}: another run is writing there (process ${holder.pid} on ${holder.host}). ` +
          `Wait for it, or choose another folder. If there is no such run, delete ${lock}`,
      );
    clearAfterKilledRun(folder);
  }
  const timer = setInterval(() => touch(lock), TOUCH_EVERY_MS).unref();
  try {
    return await work();
  } finally {
    clearInterval(timer);
    rmSync(lock, { force: true });
  }
}

function livingHolderOf(lock: string, self: Holder): Holder | undefined {
  try {
    const holder: Holder = JSON.parse(readFileSync(lock, 'utf8'));
    // Our own id may also be that of a killed run, in a container that was started again.
    const canBeAsked = holder.host === self.host && holder.pid !== self.pid;
    const isAlive = canBeAsked ? isRunning(holder.pid) : Date.now() - statSync(lock).mtimeMs < LAPSE_MS;
    return isAlive ? holder : undefined;
  } catch {
    return undefined;
  }
}

function clearAfterKilledRun(folder: string): void {
  const drafts = readdirSync(folder).filter((name) => name.startsWith(DRAFT_PREFIX));
  for (const name of [LOCK_FILE_NAME, ...drafts]) rmSync(join(folder, name), { force: true });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function touch(lock: string): void {
  try {
    utimesSync(lock, new Date(), new Date());
  } catch {
    // Someone deleted it, which is no reason to lose the run.
  }
}
