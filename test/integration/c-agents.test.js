import { chmodSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import test from 'ava';
import { compileToWasm } from '#src/hosts/c/compile-to-wasm.js';
import { contextFor, hostFor, prepare, viewOf } from '../support/agent-host.js';
import { cAgent } from '../support/c-source.js';
import { folderWith } from '../support/folder.js';

const fileWith = (t, source) => join(folderWith(t, { 'mine.c': source }), 'mine.c');
const loggedValues = ({ lines }) =>
  Object.fromEntries(
    lines
      .splice(0)
      .map((line) => line.split(' '))
      .map(([name, value]) => [name, +value]),
  );

function setEnvironment(t, values) {
  const before = { ...process.env };
  Object.assign(process.env, values);
  t.teardown(() => {
    for (const name of Object.keys(values)) delete process.env[name];
    Object.assign(process.env, before);
  });
}

test.serial('C sees the network, the table, beacons and outcomes in the units that wanet.h states', async (t) => {
  const show = (owner, fields) => fields.map((field) => `wanet_log_value("${field}", ${owner}${field});`).join('');
  const expected = {
    network: {
      alpha: 4 * 65536,
      p_tx: 9830,
      zone_nodes: 3294199,
      edge_path_db: -1578264,
      noise_db: -20 * 65536,
      header_sinr_db: -10 * 65536,
      zone_radius_mm: 4000,
      slot_us: 1000,
    },
    view: { slot: 9, count: 2, x: 131072, y: -16384 },
    // A 3-4-5 triangle of length 1, in a zone of radius 4.
    neighbour: {
      address: 7,
      dx: -9830,
      dy: 13107,
      distance: 16384,
      path_db: 0,
      gain_db: 655360,
      signal_db: 655360,
      correlation: 32768,
      age_slots: 12,
      load: 3,
    },
    beacon: { slot: 4, address: 5, x: 65536, y: 32768, gain_db: -4096 * 65536, 'bytes[0]': 200, 'bytes[7]': 255 },
    outcome: { slot: 6, relay_address: 8, carried_message: 1, acknowledged: 0 },
  };
  const showAll = (name, owner = `${name}->`) => show(owner, Object.keys(expected[name]));
  const source = cAgent(
    `${showAll('view')} ${showAll('neighbour', 'view->neighbours[1].')} return 1;`,
    `void wanet_on_start(const wanet_network *network, uint32_t address, uint32_t slot) { ${showAll('network')} ${show('', ['address', 'slot'])} }
     void wanet_on_beacon(const wanet_beacon *beacon) { ${showAll('beacon')} }
     void wanet_on_outcome(const wanet_outcome *outcome) { ${showAll('outcome')} }
     void wanet_on_energy(wanet_db power_db) { ${show('', ['power_db'])} }
     void wanet_fill_beacon(uint8_t *bytes) {
       bytes[0] += wanet_random() >> 24; bytes[3] = wanet_option("gain", 10, 0); bytes[7] += wanet_option("absent", 10, 250);
     }`,
  );
  const host = await hostFor(t, fileWith(t, source));
  const context = contextFor(11, { options: { gain: 1.26 } });
  const router = host.create(context);
  router.onStart(2);
  t.deepEqual(loggedValues(context), { ...expected.network, address: 11, slot: 2 });
  const neighbour = { address: 7, dx: -0.6, dy: 0.8, gain: 10, ageSlots: 12, correlation: 0.5, load: 3 };
  t.is(router.choose(viewOf([{}, neighbour], { slot: 9, x: 8, y: -1 })), 1);
  t.deepEqual(loggedValues(context), { ...expected.view, ...expected.neighbour });
  router.onBeacon({ slot: 4, address: 5, x: 4, y: 2, gain: 0, bytes: Uint8Array.of(200, 0, 0, 0, 0, 0, 0, 255) });
  t.deepEqual(loggedValues(context), expected.beacon);
  router.onOutcome({ slot: 6, relayAddress: 8, carriedMessage: true, acknowledged: false });
  t.deepEqual(loggedValues(context), expected.outcome);
  router.onEnergy(0.001);
  t.deepEqual(loggedValues(context), { power_db: -30 * 65536 });
  const bytes = new Uint8Array(8);
  router.fillBeacon(bytes);
  t.deepEqual([...bytes], [192, 0, 0, 13, 0, 0, 0, 250]);
  t.throws(() => host.create(contextFor(0, { options: { gain: 'high' } })).fillBeacon(bytes), {
    message: /routing.options.gain is "high"/,
  });
  t.throws(() => host.create(contextFor(0, { options: { gain: 1e9 } })).fillBeacon(bytes), { message: /does not fit/ });
});

test.serial('10,000 nodes each have their own statics', async (t) => {
  const host = await hostFor(
    t,
    fileWith(t, cAgent('return sums[view->count] += view->slot;', 'int32_t sums[100] = {5};')),
  );
  const routers = Array.from({ length: 10_000 }, (_, address) => host.create(contextFor(address)));
  for (const turn of [1, 2]) {
    t.true(routers.every((router, slot) => router.choose(viewOf([], { slot })) === 5 + turn * slot));
  }
  t.deepEqual(Object.keys(routers[0]), ['choose', 'dispose']);
  t.is(host.usage().memoryBytesPerNode, 400);
});

test.serial('a table may be as large as wanet.h says, and no larger', async (t) => {
  const source = cAgent('return view->neighbours[WANET_MAX_NEIGHBOURS - 1].load;');
  const router = (await hostFor(t, fileWith(t, source))).create(contextFor());
  const tableOf = (count) => viewOf(Array.from({ length: count }, (_, load) => ({ load })));
  t.is(router.choose(tableOf(1600)), 1599);
  t.throws(() => router.choose(tableOf(1601)), { message: /1601 neighbours, and wanet.h allows 1600/ });
});

test.serial('each kind of trap names its cause', async (t) => {
  const source = cAgent(
    `switch (view->slot) {
      case 0: return 1000 / view->count;
      case 1: return *(volatile int32_t *)0x7ffffff0;
      case 2: return deep(view->count);
      case 3: abort();
      case 4: assert(view->count > 0); break;
      case 5: while (view->count == 0) {} break;
      case 6: for (;;) wanet_log("again");
    } return 0;`,
    `#include <assert.h>\n#include <stdlib.h>
     __attribute__((noinline)) int deep(int n) { volatile char frame[500]; frame[0] = n; return n < 0 ? 0 : deep(n + 1) + frame[0]; }`,
  );
  const host = await hostFor(t, fileWith(t, source), { instructionBudget: 100_000 });
  const causes = [
    /in wanet_choose \(divide by zero/,
    /wild pointer/,
    /in deep .*stack overflow/,
    /abort/,
    /assertion failed: view->count > 0 \(mine\.c:\d+\)/,
    /budget/,
    /budget/,
  ];
  for (const [slot, message] of causes.entries()) {
    t.throws(() => host.create(contextFor()).choose(viewOf([], { slot })), { message });
  }
});

test.serial('several sources, include paths and defines work, and a change to any of them is compiled', async (t) => {
  const folder = folderWith(t, {
    'my agent.c': cAgent('return helper() + BONUS;', '#include <helper.h>'),
    'lib/helper.c': '#include "../include/helper.h"\nint helper(void) { return BASE; }',
    'include/helper.h': '#include "deep/base.h"\nint helper(void);',
    'include/deep/base.h': '#define BASE 10',
  });
  setEnvironment(t, { WANET_CACHE_DIR: join(folder, 'cache') });
  const file = join(folder, 'my agent.c');
  const c = { sources: [join(folder, 'lib/helper.c')], include: [join(folder, 'include')], defines: { BONUS: 1 } };
  const answer = async () => (await hostFor(t, file, { c })).create(contextFor()).choose(viewOf([]));
  t.is(await answer(), 11);
  t.true((await compileToWasm(file, c)).cached);
  writeFileSync(join(folder, 'include/deep/base.h'), '#define BASE 20');
  t.is(await answer(), 21);
  c.defines.BONUS = '(1 + 2)';
  for (const entry of readdirSync(join(folder, 'cache'))) writeFileSync(join(folder, 'cache', entry), '{');
  t.is(await answer(), 23);
});

test.serial('a header that a macro names is found, and never stale', async (t) => {
  const folder = folderWith(t, { 'mine.c': cAgent('return PICK;', '#include CONFIG'), 'board.h': '#define PICK 4' });
  const c = { defines: { CONFIG: '"board.h"' } };
  for (const pick of [4, 5]) {
    writeFileSync(join(folder, 'board.h'), `#define PICK ${pick}`);
    t.is((await hostFor(t, join(folder, 'mine.c'), { c })).create(contextFor()).choose(viewOf([])), pick);
  }
});

const REFUSED = [
  ['a syntax error', cAgent('return 0'), /mine\.c:3:\d+: error: expected ';'/],
  ['a missing function', cAgent('return absent();', 'int absent(void);'), /undefined symbol: absent/],
  ['no wanet_choose', '#include "wanet.h"\nint choose(void) { return 0; }', /missing export wanet_choose/],
];
for (const [what, source, message] of REFUSED) {
  test.serial(`C with ${what} is refused with the cause`, async (t) => {
    await t.throwsAsync(prepare(fileWith(t, source)), { name: 'InputError', message });
  });
}

test.serial('a clang that cannot build WebAssembly gives way to the bundled one, even with no cache', async (t) => {
  const folder = folderWith(t, {
    clang: '#!/bin/sh\necho "no such target" >&2; exit 1',
    'mine.c': cAgent('return 0;'),
  });
  chmodSync(join(folder, 'clang'), 0o755);
  setEnvironment(t, {
    PATH: folder + delimiter + process.env.PATH,
    WANET_CLANG: '',
    WANET_CACHE_DIR: join(folder, 'clang/under-a-file'),
  });
  t.is((await compileToWasm(join(folder, 'mine.c'))).compiler, '@yowasp/clang');
  process.env.WANET_CLANG = 'clang';
  await t.throwsAsync(compileToWasm(join(folder, 'mine.c')), {
    message: /npm install @yowasp\/clang[\s\S]*no such target/,
  });
});

test.serial('a failed build names the source at fault, or the link', async (t) => {
  const folder = folderWith(t, {
    'mine.c': cAgent('int missing(void); return missing();'),
    'broken.c': 'int broken(void) { return unknown; }',
  });
  const [file, broken] = [join(folder, 'mine.c'), join(folder, 'broken.c')];
  await t.throwsAsync(compileToWasm(file, { sources: [broken] }), { message: /^\S+broken\.c does not compile:/ });
  await t.throwsAsync(compileToWasm(file), { message: /^\S+mine\.c does not link:[\s\S]*missing/ });
});
