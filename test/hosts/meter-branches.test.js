import { join } from 'node:path';
import test from 'ava';
import { contextFor, hostFor, viewOf } from '../support/agent-host.js';
import { folderWith } from '../support/folder.js';
import { wasmAgent } from '../support/wasm-module.js';

const [BLOCK, END, DROP, NOP] = [[0x02, 0x40], 0x0b, 0x1a, 0x01];
const number = (value) => [0x41, value];
const SKIPPED = [...number(0), DROP];
const thrice = [...number(0), ...number(0), ...number(40)];

/** The code before a last constant, and how many instructions run, with that constant. */
const COSTS = {
  'a branch': [[...BLOCK, 0x0c, 0, ...SKIPPED, END], 2],
  'a branch on a condition': [[...BLOCK, ...number(1), 0x0d, 0, ...SKIPPED, END], 3],
  'a table of branches': [[...BLOCK, ...number(0), 0x0e, 0, 0, ...SKIPPED, END], 3],
  'a return': [[...number(1), 0x0f, ...SKIPPED], 2],
  'a tail call': [[0x12, 1, ...SKIPPED], 2],
  'the first arm of an if': [[...number(1), 0x04, 0x40, NOP, 0x05, ...SKIPPED, END], 3],
  'the second arm of an if': [[...number(0), 0x04, 0x40, 0x00, 0x05, ...SKIPPED, END], 5],
  'a copy of 40 bytes': [[...thrice, 0xfc, 10, 0, 0], 5 + 10],
  'a fill of 40 bytes': [[...thrice, 0xfc, 11, 0], 5 + 10],
  'a copy of 40 entries': [[...thrice, 0xfc, 14, 0, 0], 5 + 10],
  'a fill of 40 entries': [[...number(0), 0xd0, 0x70, ...number(40), 0xfc, 17, 0], 5 + 10],
};

test('code pays for what it runs and for what it copies, and not for what it skips', async (t) => {
  for (const [name, [code, instructions]] of Object.entries(COSTS)) {
    const bytes = wasmAgent({ choose: [...code, ...number(1)], tables: [[0x70, 0, 40]] });
    const host = await hostFor(t, join(folderWith(t, { 'mine.wasm': bytes }), 'mine.wasm'));
    t.is(host.create(contextFor()).choose(viewOf([{}, {}])), 1, name);
    t.is(host.usage().instructions, instructions, name);
  }
});
