/** Stopping one node for a debugger. What the user must type goes straight to standard error, since the run stands still. */

import { mkdtempSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { StackHost } from './stack-host.js';

const STANDARD_ERROR = 2;

/** Only this user can enter it, and it lasts as long as the process. */
export function debuggingFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'wanet-debug-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The command that starts a program so that it waits for gdb. */
export function underDebugger([program, ...args]: readonly string[]): string[] {
  if (!basename(program).startsWith('qemu-')) return ['env', 'WANET_WAIT_FOR_DEBUGGER=1', program, ...args];
  const socket = join(debuggingFolder(), 'socket');
  writeSync(STANDARD_ERROR, `The node waits for a debugger: gdb-multiarch PROGRAM -ex "target remote ${socket}"\n`);
  return [program, '-g', socket, ...args];
}

/** Code that runs inside Node: it waits for Node's inspector, has no watchdog, and stops as the node powers on. */
export async function underInspector(host: StackHost): Promise<StackHost> {
  const { open, waitForDebugger } = await import('node:inspector');
  open(0, '127.0.0.1');
  writeSync(
    STANDARD_ERROR,
    'The node waits for a debugger: attach Chrome, an editor or "node inspect" to that address\n',
  );
  waitForDebugger();
  return {
    name: host.name,
    close: () => host.close?.(),
    create(node) {
      // biome-ignore lint/suspicious/noDebugger: this is where --debug-node stops
      debugger;
      return host.create(node);
    },
  };
}
