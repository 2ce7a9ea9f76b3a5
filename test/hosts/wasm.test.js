import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { pack, unpack } from 'msgpackr';
import { openAgent } from '#src/hosts/agent/open-agent.js';
import { contextFor, hostFor, prepare, viewOf } from '../support/agent-host.js';
import { folderWith } from '../support/folder.js';
import { wasmAgent } from '../support/wasm-module.js';

const fileWith = (t, bytes) => join(folderWith(t, { 'mine.wasm': bytes }), 'mine.wasm');

const [LOOP, IF, ELSE, END, BR, BR_IF, GET, SET, TEE, LOAD, CONST, SUB] = [
  0x03, 0x04, 0x05, 0x0b, 0x0c, 0x0d, 0x20, 0x21, 0x22, 0x28, 0x41, 0x6b,
];
const ENDLESS = [LOOP, 0x40, BR, 0, END];

/** Counts down from the view's slot: 3 instructions, 5 a turn, and 1. */
const COUNT_DOWN = [GET, 0, LOAD, 2, 8, SET, 1, LOOP, 0x40, GET, 1, CONST, 1, SUB, TEE, 1, BR_IF, 0, END, CONST, 0];

test('a decision costs exactly the instructions that it executes, and takes that many clock ticks', async (t) => {
  const host = await hostFor(t, fileWith(t, wasmAgent({ choose: COUNT_DOWN })), { clockHz: 1000 });
  const router = host.create(contextFor());
  const costs = [];
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 100_000 }), (slot) => {
      router.choose(viewOf([], { slot }));
      costs.push(4 + 5 * slot);
      return router.lastDecisionSeconds() === (4 + 5 * slot) / 1000;
    }),
    { seed: 1 },
  );
  t.deepEqual(host.usage(), {
    decisions: costs.length,
    instructions: costs.reduce((sum, cost) => sum + cost),
    maxInstructions: Math.max(...costs),
    memoryBytesPerNode: 65536,
  });
});

test('a branch that is not taken costs nothing', async (t) => {
  const choose = [GET, 0, LOAD, 2, 8, IF, 0x7f, CONST, 1, CONST, 1, SUB, ELSE, CONST, 0, END];
  const router = (await hostFor(t, fileWith(t, wasmAgent({ choose })), { clockHz: 1 })).create(contextFor());
  const costAt = (slot) => router.choose(viewOf([], { slot })) + router.lastDecisionSeconds();
  t.deepEqual([costAt(1), costAt(0)], [6, 4]);
});

test('filling memory costs by its length', async (t) => {
  const choose = [CONST, 0, CONST, 0, GET, 0, LOAD, 2, 8, 0xfc, 0x0b, 0, CONST, 0];
  const host = await hostFor(t, fileWith(t, wasmAgent({ choose })));
  host.create(contextFor()).choose(viewOf([], { slot: 4000 }));
  t.is(host.usage().instructions, 6 + 1000);
});

test('the budget is exact, and each call has all of it', async (t) => {
  const host = await hostFor(t, fileWith(t, wasmAgent({ choose: COUNT_DOWN })), { instructionBudget: 54 });
  const router = host.create(contextFor());
  t.deepEqual([router.choose(viewOf([], { slot: 10 })), router.choose(viewOf([], { slot: 10 }))], [0, 0]);
  t.throws(() => router.choose(viewOf([], { slot: 11 })), { message: /wanet_choose passed its budget of 54/ });
  t.is(router.lastDecisionSeconds, undefined);
});

test('memory grows to 16 MiB and no further, and calls go on working', async (t) => {
  const growAll = [LOOP, 0x40, CONST, 1, 0x40, 0, CONST, 0x7f, 0x47, BR_IF, 0, END, GET, 0, LOAD, 2, 8];
  const host = await openAgent(unpack(pack(await prepare(fileWith(t, wasmAgent({ choose: growAll }))))));
  const router = host.create(contextFor());
  t.deepEqual([router.choose(viewOf([], { slot: 5 })), router.choose(viewOf([], { slot: 6 }))], [5, 6]);
  t.is(host.usage().memoryBytesPerNode, 2 ** 24);
});

const REFUSED = [
  ['another ABI version', wasmAgent({ version: 2 }), /built for ABI version 2, and this wanet has version 1/],
  ['no wanet_choose', wasmAgent({ without: ['wanet_choose'] }), /missing export wanet_choose/],
  ['no version', wasmAgent({ without: ['wanet_abi_version'] }), /missing export wanet_abi_version/],
  ['no memory export', wasmAgent({ without: ['memory'] }), /missing export memory/],
  ['an unknown import', wasmAgent({ imports: [['env', 'clock']] }), /forbidden import env.clock/],
  ['an inherited name', wasmAgent({ imports: [['wanet', 'constructor']] }), /forbidden import wanet.constructor/],
  ['a shared memory', wasmAgent({ memory: [3, 1, 1] }), /uses threads/],
  ['a huge memory', wasmAgent({ memory: [0, 0x80, 0x08] }), /needs 64 MiB/],
  ['an endless start function', wasmAgent({ start: ENDLESS }), /budget as it was loaded/],
  ['half a module', wasmAgent().subarray(0, 40), /not valid WebAssembly/],
  ['nothing', new Uint8Array(), /not valid WebAssembly/],
];
for (const [what, bytes, message] of REFUSED) {
  test(`a module with ${what} is refused at load`, async (t) => {
    const error = await t.throwsAsync(prepare(fileWith(t, bytes)), { name: 'InputError', message });
    t.regex(error.message, /mine\.wasm: /);
  });
}

test('a damaged module is refused, or runs, or fails, but never hangs', async (t) => {
  const original = wasmAgent({ choose: COUNT_DOWN });
  const damage = fc.tuple(fc.nat(original.length - 1), fc.nat(255));
  for (const [place, byte] of fc.sample(damage, { seed: 1, numRuns: 300 })) {
    const outcome = await hostFor(t, fileWith(t, original.with(place, byte)), { instructionBudget: 10_000 })
      .then((host) => typeof host.create(contextFor()).choose(viewOf([], { slot: 3 })))
      .catch((error) => error.message);
    t.regex(outcome, /^number$|mine\.wasm: |^trap in|passed its budget/);
  }
});

test('too many nodes for one process get advice', async (t) => {
  await t.throwsAsync(prepare(fileWith(t, wasmAgent()), {}, { nodeCount: 20_000 }), {
    name: 'InputError',
    message: /NODE_OPTIONS=--disable-wasm-trap-handler/,
  });
});
