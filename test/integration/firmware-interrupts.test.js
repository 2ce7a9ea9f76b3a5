/** Needs Debian's clang, gcc, the ARM cross compiler and qemu-user. */

import test from 'ava';
import { buildAgent } from 'wanet';
import { formatCommand } from '#src/hosts/code/command.js';
import { runnerOf } from '../support/firmware.js';
import { folderWith } from '../support/folder.js';
import { INTERRUPTED, INTERRUPTS } from '../support/interrupts.js';

const COMPILERS = { native: { cc: 'gcc' }, arm: { cc: 'arm-linux-gnueabihf-gcc', ccFlags: ['-static'] } };

for (const [route, compiler] of Object.entries(COMPILERS)) {
  test.serial(`${route}: a program is interrupted as WebAssembly is`, async (t) => {
    const { file, emulator } = await buildAgent(INTERRUPTED, { ...compiler, out: folderWith(t) });
    for (const check of Object.values(INTERRUPTS)) await check(t, runnerOf(formatCommand([...emulator, file])));
  });
}

test.serial('a sanitizing build is interrupted as the ordinary one is', async (t) => {
  const run = (does, overrides) => runnerOf(INTERRUPTED)(does, { ...overrides, 'routing.c.sanitize': true });
  for (const check of Object.values(INTERRUPTS)) await check(t, run);
});
