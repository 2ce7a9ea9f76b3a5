/** Needs Debian's clang, lld, gcc, qemu-user, gcc-arm-linux-gnueabihf, libc6-dev-armhf-cross and gcc-arm-none-eabi. */

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { buildAgent, run } from 'wanet';
import { formatCommand } from '#src/hosts/code/command.js';
import '../support/agent-host.js';
import { cAgent, EVERY_HOOK_C } from '../support/c-source.js';
import { ROOT } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const SCENARIO = {
  slots: 80,
  warmupSlots: 20,
  topology: { poisson: { meanNodes: 40 } },
  channel: { snrDb: 20 },
  faults: [{ type: 'crash', fraction: 0.2, from: 40, until: 50 }],
};

async function outcomeOf(routing, workers) {
  const log = [];
  const scenario = { ...SCENARIO, routing: { zoneNodes: 8, options: { salt: 2 }, ...routing } };
  const { fingerprint, transmissions } = await run(scenario, {
    workers,
    allowExec: true,
    onLog: (line) => log.push(line),
  });
  return { fingerprint, log, withRelay: transmissions.withRelay };
}

async function wasmBy(compiler, source, folder) {
  process.env.WANET_CLANG = compiler;
  return (await buildAgent(source, { out: join(folder, `${compiler.replace(/\W/g, '')}.wasm`) })).file;
}

const SOURCES = {
  'nbo-fixed.c': readFileSync(`${ROOT}agents/c/nbo-fixed.c`),
  'nbo-aged-fixed.c': readFileSync(`${ROOT}agents/c/nbo-aged-fixed.c`),
  'nbo-learned-fixed.c': readFileSync(`${ROOT}agents/c/nbo-learned-fixed.c`),
  'every-hook.c': EVERY_HOOK_C,
};

for (const [name, text] of Object.entries(SOURCES)) {
  test.serial(`${name} runs alike as WebAssembly, natively and under qemu-arm, with any workers`, async (t) => {
    const folder = folderWith(t, { [name]: text });
    const source = join(folder, name);
    const program = async (out, cc, ...ccFlags) =>
      (await buildAgent(source, { out: join(folder, out), cc, ccFlags })).file;
    const native = formatCommand([await program('native', 'gcc', '-std=c99', '-pedantic', '-Wextra', '-Werror')]);
    const sanitised = formatCommand([
      await program('sanitised', 'gcc', '-fsanitize=address,undefined', '-fno-sanitize-recover'),
    ]);
    const arm = formatCommand(['qemu-arm', await program('arm', 'arm-linux-gnueabihf-gcc', '-static')]);
    const expected = await outcomeOf({ agent: await wasmBy('clang', source, folder) }, 0);
    t.true(expected.withRelay > 100);
    t.deepEqual(await outcomeOf({ agent: await wasmBy('@yowasp/clang', source, folder) }, 2), expected);
    t.deepEqual(await outcomeOf({ agent: native }, 0), expected);
    t.deepEqual(await outcomeOf({ agent: native, processPerNode: true }, 2), expected);
    t.deepEqual(await outcomeOf({ agent: sanitised }, 0), expected);
    t.deepEqual(await outcomeOf({ agent: arm }, 0), expected);
    t.deepEqual(await outcomeOf({ agent: arm }, 3), expected);
  });
}

test.serial('floating-point C runs alike by either clang', async (t) => {
  const body = `int relay = -1; double best = 0;
    for (int i = 0; i < view->count; i++) {
      const double score = view->neighbours[i].distance * log2(1 + pow(10, view->neighbours[i].signal_db / 655360.0) * exp(-1.5));
      if (score > best) best = score, relay = i;
    }
    int32_t bits; memcpy(&bits, &best, 4); wanet_log_value("lowest bits", bits);
    return relay;`;
  const folder = folderWith(t, { 'mine.c': cAgent(body, '#include <math.h>\n#include <string.h>') });
  const by = async (compiler) => outcomeOf({ agent: await wasmBy(compiler, join(folder, 'mine.c'), folder) }, 0);
  t.deepEqual(await by('clang'), await by('@yowasp/clang'));
});

test.serial("a native build's printf does no harm, and its crash is named", async (t) => {
  const source = cAgent(
    'if (view->slot == 1) printf(" "); if (view->slot > 5) abort(); return -1;',
    '#include <stdio.h>\n#include <stdlib.h>',
  );
  const { file } = await buildAgent(join(folderWith(t, { 'mine.c': source }), 'mine.c'), { cc: 'gcc' });
  await t.throwsAsync(outcomeOf({ agent: formatCommand([file]) }, 0), { message: /slot 6: .*killed by SIGABRT/ });
});

function linkForCortexM0(t, source) {
  const image = join(folderWith(t), 'image.elf');
  execFileSync('arm-none-eabi-gcc', [
    ...[
      '-mcpu=cortex-m0',
      '-mthumb',
      '-Os',
      '-std=c99',
      '-pedantic',
      '-Wall',
      '-Werror',
      '-ffreestanding',
      '-nostdlib',
    ],
    ...[`-I${ROOT}agents/c`, '-Wl,--entry=wanet_choose', source, '-lgcc', '-o', image],
  ]);
  const symbols = execFileSync('arm-none-eabi-nm', [image]).toString();
  const [text, data, bss] = execFileSync('arm-none-eabi-size', [image]).toString().match(/\d+/g).map(Number);
  return { floatRoutines: symbols.match(/__aeabi_(c?[fd]\w+|u?[il]2[fd])|__\w+[sd]f\d?\b/g) ?? [], text, data, bss };
}

for (const [name, mostBytes] of [
  ['nbo-fixed.c', 2048],
  ['nbo-aged-fixed.c', 2048],
  ['nbo-learned-fixed.c', 4096],
]) {
  test(`${name} links for a Cortex-M0 with no floating-point routine`, (t) => {
    const { floatRoutines, text, data, bss } = linkForCortexM0(t, `${ROOT}agents/c/${name}`);
    t.log(`${text} bytes of code and constants, ${data + bss} of RAM`);
    t.deepEqual(floatRoutines, []);
    t.true(text < mostBytes);
  });
}

test('the search for floating-point routines finds one', (t) => {
  const folder = folderWith(t, { 'float.c': cAgent('return view->count * 0.3f;') });
  t.true(linkForCortexM0(t, join(folder, 'float.c')).floatRoutines.includes('__aeabi_fmul'));
});
