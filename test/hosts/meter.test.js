import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { contextFor, hostFor, prepare, viewOf } from '../support/agent-host.js';
import { folderWith } from '../support/folder.js';
import { wasmAgent } from '../support/wasm-module.js';

const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}.wasm`, import.meta.url));
const fileWith = (t, bytes) => join(folderWith(t, { 'mine.wasm': bytes }), 'mine.wasm');

async function decide(t, file, view = viewOf([{}, {}, {}])) {
  const host = await hostFor(t, file);
  return { choice: host.create(contextFor()).choose(view), instructions: host.usage().instructions };
}

test('a call through a pointer costs the same in its old, padded and tail forms', async (t) => {
  for (const name of ['fp-mvp', 'fp-default', 'fp-tail']) {
    t.deepEqual(await decide(t, fixture(name)), { choice: 2, instructions: 8 }, name);
  }
});

const [DROP, ZERO, LOOP] = [0x1a, [0x41, 0], 0x03];
/** Bytes that would pass for `loop` if an immediate were misread. */
const lure = (length) => Array(length).fill(LOOP);
const VECTOR = [0xfd, 12, ...lure(16)];

/** Each is one instruction an item, and leaves nothing on the stack. */
const SUPPORTED = {
  'sign extension': [ZERO, [0xc0], [DROP]],
  'saturating conversions': [[0x44, ...lure(8)], [0xfc, 0x82, 0x80, 0], [DROP]],
  'long integers': [[0x42, ...Array(9).fill(0x83), 0], [DROP]],
  'bulk memory': [ZERO, ZERO, ZERO, [0xfc, 10, 0, 0]],
  'reference types': [[0xd0, 0x70], [0xd0, 0x70], ZERO, [0x1c, 1, 0x70], [0xd1], [DROP]],
  'SIMD lanes': [ZERO, VECTOR, VECTOR, [0xfd, 13, ...lure(16)], [0xfd, 84, 0, LOOP, LOOP], [0xfd, 21, LOOP], [DROP]],
  'SIMD arithmetic': [ZERO, [0xfd, 92, 2, LOOP], VECTOR, [0xfd, 0xae, 1], [DROP]],
};
for (const [feature, code] of Object.entries(SUPPORTED)) {
  test(`${feature}: each instruction counts once`, async (t) => {
    const file = fileWith(t, wasmAgent({ choose: [...code.flat(), 0x41, 1] }));
    t.deepEqual(await decide(t, file), { choice: 1, instructions: code.length + 1 });
  });
}

const REFUSED = [
  ['garbage collection', 'gcfill'],
  ['multiple memories', 'memidx'],
  ['multiple memories', { choose: [0x3f, 1] }],
  ['exception handling', { choose: [0x06, 0x40, 0x19, 0x0b, ...ZERO] }],
  ['exception handling', { choose: [0x1f, 0x40, 0, 0x0b, ...ZERO] }],
  ['threads', { choose: [...ZERO, 0xfe, 0x10, 2, 0] }],
  ['64-bit memories', { memory: [4, 1] }],
  ['relaxed SIMD', { choose: [...VECTOR, 0xfd, 0x81, 2, DROP, ...ZERO] }],
  ['typed function references', { choose: [0xd2, 1, 0x14, 1] }],
  ['wide arithmetic', { choose: [0x42, 0, 0x42, 0, 0xfc, 21, DROP, DROP, ...ZERO] }],
];
test('every other feature is refused by name, whether or not this Node knows it', async (t) => {
  for (const [feature, module] of REFUSED) {
    const file = typeof module === 'string' ? fixture(module) : fileWith(t, wasmAgent(module));
    await t.throwsAsync(prepare(file), { name: 'InputError', message: new RegExp(`\\.wasm: it uses ${feature}`) });
  }
});

test('a table grows to 16,384 entries and no further', async (t) => {
  const growBy = (entries) =>
    wasmAgent({ tables: [[0x70, 0, 1]], choose: [0xd0, 0x70, 0x41, ...entries, 0xfc, 15, 0] });
  t.is((await decide(t, fileWith(t, growBy([0xff, 0xff, 0])))).choice, 1);
  t.is((await decide(t, fileWith(t, growBy([0x80, 0x80, 1])))).choice, -1);
  t.deepEqual(await decide(t, fixture('tablegrow')), { choice: -1, instructions: 5 });
  const prepareWith = (tables) => prepare(fileWith(t, wasmAgent({ tables })));
  await t.throwsAsync(prepareWith([[0x70, 0, 0x81, 0x80, 1]]), { message: /table of 16385 entries/ });
  await t.throwsAsync(prepareWith(Array(5).fill([0x70, 0, 1])), { message: /5 tables/ });
});
