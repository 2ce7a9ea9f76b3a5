import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { compileToWasm } from '#src/hosts/c/compile-to-wasm.js';
import { hostSettingsSchema } from '#src/hosts/code/settings.js';
import { contextFor, hostFor, prepare, viewOf } from '../support/agent-host.js';
import { checkLibrary, checkLines, checkSanitizer } from '../support/c-programs.js';
import { cAgent } from '../support/c-source.js';
import { folderWith } from '../support/folder.js';

test.serial('printf, malloc and the usual headers work, and output goes to the log', (t) => checkLibrary(t));
test.serial('a trap or a blown budget gives the call stack, with files and lines', checkLines);
test.serial('the sanitizer names each planted error and its line', checkSanitizer);

test.serial('an agent that prints and allocates a little keeps to one page of its own', async (t) => {
  const source = cAgent(
    'char *p = malloc(100); printf("%p\\n", p); return 0;',
    '#include <stdio.h>\n#include <stdlib.h>',
  );
  const file = join(folderWith(t, { 'mine.c': source }), 'mine.c');
  const host = await hostFor(t, file);
  host.create(contextFor()).choose(viewOf([]));
  t.is((await prepare(file)).pages, 1);
  t.true(host.usage().memoryBytesPerNode < 8192);
});

test.serial('globs and flags reach the build, which compiles again only what changed', async (t) => {
  const root = folderWith(t, {
    'a (b)/mine.c': cAgent('return one() + two() + FLAG + BOARD;', '#include "one.h"\nint two(void);'),
    'a (b)/board.h': '#define BOARD 1000',
    'a (b)/lib/x/one.h': 'int one(void);',
    'a (b)/lib/x/one.c': 'int one(void) { return 1; }',
    'a (b)/lib/two.c': 'int two(void) { return 2; }\nint __wrap_one(void) { return 10; }',
  });
  const at = (path) => join(root, 'a (b)', path);
  const c = {
    ...{ sources: [at('lib/**/*.c')], include: [at('lib/**')], preinclude: [at('board.h')] },
    ...{ flags: ['-DFLAG=100', '-Os'], linkFlags: ['--wrap=one', '-z stack-size=100000'] },
  };
  t.is((await hostFor(t, at('mine.c'), { c })).create(contextFor()).choose(viewOf([])), 1112);
  t.is((await prepare(at('mine.c'), { c })).pages, 2);
  writeFileSync(at('lib/two.c'), `${readFileSync(at('lib/two.c'))}\n`);
  t.deepEqual((await compileToWasm(at('mine.c'), c)).compiled, [at('lib/two.c')]);
  await t.throwsAsync(compileToWasm(at('mine.c'), { sources: [at('*.cpp')] }), { message: /\*\.cpp: no such file/ });
});

test('a flag that could name a file or a program is refused', (t) => {
  const accepts = (c) => hostSettingsSchema.safeParse({ c }).success;
  const refused = ['-fplugin=a', '-Xclang', '-o', '-Wl,-Map=a', '@a', '-Ia', '-mllvm', '-fuse-ld=a', '-O2 -g'];
  t.deepEqual(
    refused.filter((flag) => accepts({ flags: [flag] }) || accepts({ linkFlags: [flag] })),
    [],
  );
  t.true(accepts({ flags: ['-fshort-enums', '-Wno-unused', '-std=c++17'], linkFlags: ['-Wl,--wrap,printf'] }));
});
