/** Stopping one node for a debugger. What the user must type goes straight to standard error, since the run stands still. */

import { mkdtempSync, writeSync } from 'node:fs';
import { open, waitForDebugger } from 'node:inspector';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { StackHost } from './stack-host.js';

const STANDARD_ERROR = 2;

/** The command that starts a program so that it waits for gdb. */
export function underDebugger([program, ...args]: readonly string[]): string[] {
  if (!basename(program).startsWith('qemu-')) return ['env', 'WANET_WAIT_FOR_DEBUGGER=1', program, ...args];
  const socket = join(mkdtempSync(join(tmpdir(), 'wanet-gdb-')), 'socket');
  writeSync(STANDARD_ERROR, `The node waits for a debugger: gdb-multiarch PROGRAM -ex "target remote ${socket}"\n`);
  return [program, '-g', socket, ...args];
}

/** Code that runs inside Node: it waits for Node's inspector, has no watchdog, and stops as the node powers on. */
export function underInspector(host: StackHost): StackHost {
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
