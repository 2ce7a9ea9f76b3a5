/** Needs Debian's clang, lld, gcc, g++ and rustc with their libraries for WebAssembly, and the ARM tools. */

import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { buildAgent, checkAgent } from 'wanet';
import { buildView } from '#src/cli/views/agent-view.js';
import { compileToWasm } from '#src/hosts/c/compile-to-wasm.js';
import { rewrite } from '#src/hosts/c/rewrite.js';
import { formatCommand } from '#src/hosts/code/command.js';
import { contextFor, hostFor, prepare, viewOf } from '../support/agent-host.js';
import {
  callsFile,
  checkCallStack,
  checkClasses,
  checkLibrary,
  checkLines,
  checkSanitizer,
} from '../support/c-programs.js';
import { cAgent } from '../support/c-source.js';
import { ROOT } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const WITHOUT_SYSROOT = '#!/bin/sh\ncase "$*" in *wasm32-wasi*) echo "no sysroot" >&2; exit 1;; esac\nexec clang "$@"';

async function checkRewriting(t) {
  const file = callsFile(t);
  const passes = { asyncify: ['wanet.wanet_log'], emulateCasts: true };
  const bytes = await rewrite((await compileToWasm(file)).bytes, passes);
  writeFileSync(`${file}.wasm`, bytes);
  t.true((await prepare(`${file}.wasm`)).functions.includes('asyncify_start_unwind'));
  const host = await hostFor(t, `${file}.wasm`, { instructionBudget: 10_000 });
  checkCallStack(t, host, 0, /divide by zero/);
  checkCallStack(t, host, 1, /passed its budget/);
  t.is(host.create(contextFor()).choose(viewOf([], { slot: 2 })), 42);
}

const CHECKS = {
  'the C library': (t) => checkLibrary(t),
  'the C library under the sanitizer': (t) => checkLibrary(t, { sanitize: true }),
  'C++': checkClasses,
  'call stacks': checkLines,
  'the sanitizer': checkSanitizer,
  'cast pointers, and lines after Asyncify': checkRewriting,
};

for (const compiler of ['clang', '@yowasp/clang']) {
  for (const [name, check] of Object.entries(CHECKS)) {
    test.serial(`${compiler}: ${name}`, (t) => {
      process.env.WANET_CLANG = compiler;
      return check(t);
    });
  }
}

test.serial(
  'a clang with no sysroot builds what needs no library, and says what to install for the rest',
  async (t) => {
    const folder = folderWith(t, {
      clang: WITHOUT_SYSROOT,
      'small.c': cAgent('return abs(-(int)log2(view->slot));', '#include <math.h>\n#include <stdlib.h>'),
      'prints.c': cAgent('return puts("");', '#include <stdio.h>'),
    });
    chmodSync(join(folder, 'clang'), 0o755);
    process.env.WANET_CLANG = join(folder, 'clang');
    t.is((await hostFor(t, join(folder, 'small.c'))).create(contextFor()).choose(viewOf([], { slot: 8 })), 3);
    await t.throwsAsync(prepare(join(folder, 'prints.c')), { message: /puts[\s\S]*wasi-libc/ });
  },
);

test.serial(
  'the check finds an overrun that an ordinary build runs through, or says that it could not look',
  async (t) => {
    const source = cAgent('seen[view->count] = 1; return -1;', 'char seen[100];');
    const folder = folderWith(t, { 'mine.c': source, clang: WITHOUT_SYSROOT });
    const check = (compiler) => {
      process.env.WANET_CLANG = compiler;
      return checkAgent(join(folder, 'mine.c'), { trials: 10 });
    };
    const failed = (await check('clang')).checks.filter(({ passed }) => !passed);
    t.is(failed.length, 1);
    t.regex(failed[0].cause, /an index outside its array\n.*mine\.c:3\)/);
    chmodSync(join(folder, 'clang'), 0o755);
    t.regex((await check(join(folder, 'clang'))).notSanitized, /wasi-libc/);
  },
);

test.serial('the hint after an ARM build is a command that runs it', async (t) => {
  const source = join(folderWith(t, { 'mine.c': cAgent('return view->count - 1;') }), 'mine.c');
  for (const ccFlags of [['-static'], []]) {
    const hint = buildView(await buildAgent(source, { cc: 'arm-linux-gnueabihf-gcc', ccFlags }));
    const [, agent] = /routing\.agent=(exec:qemu-arm .*)'/.exec(hint);
    t.is((await hostFor(t, agent)).create(contextFor()).choose(viewOf([{}, {}])), 1);
  }
});

test.serial('C++ builds as a program too', async (t) => {
  const source = cAgent('auto *n = new int(view->count); int last = *n - 1; delete n; return last;');
  const { file } = await buildAgent(join(folderWith(t, { 'mine.cpp': source }), 'mine.cpp'), { cc: 'gcc' });
  t.is((await hostFor(t, formatCommand([file]))).create(contextFor()).choose(viewOf([{}, {}, {}])), 2);
});

test.serial("the docs' Rust agent builds by its own command, and picks the nearest neighbour", async (t) => {
  const [, source] = /```rust\n(.*?)```/s.exec(readFileSync(`${ROOT}docs/c-and-cpp.md`, 'utf8'));
  const cwd = folderWith(t, { 'nearest.rs': source });
  const args = /rustc (.*)/.exec(source)[1].split(' ');
  // A rustup on PATH may lack the target that Debian's has.
  if (spawnSync('rustc', args, { cwd }).status !== 0) execFileSync('/usr/bin/rustc', args, { cwd });
  const router = (await hostFor(t, join(cwd, 'nearest.wasm'))).create(contextFor());
  t.deepEqual([router.choose(viewOf([{ dx: 3 }, { dx: 1 }, { dx: 2 }])), router.choose(viewOf([]))], [1, -1]);
});
