import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { Packr } from 'msgpackr';
import { decisionAt, explainMessage, InputError, readTrace, report } from 'wanet';
import { chainFolder } from '../../report/packet-runs.js';
import { LINE, runFolder } from '../../report/pages.js';

const RUNS = {
  'the ideal radio': (t) =>
    runFolder(t, {
      ...LINE,
      slots: 120,
      warmupSlots: 0,
      traffic: { ...LINE.traffic, flows: [{ ...LINE.traffic.flows[0], everySlots: 20 }] },
    }),
  'a packet radio': (t) => chainFolder(t),
};

const packr = new Packr({ useRecords: false });

async function traceOf(t, radio) {
  const folder = await RUNS[radio](t);
  const file = join(folder, 'trace.msgpack');
  const bytes = readFileSync(file);
  const values = [];
  packr.unpackMultiple(bytes, (value, start) => void values.push({ value, start }));
  const flip = (byte, mask = 1) => writeFileSync(file, Uint8Array.from(bytes).fill(bytes[byte] ^ mask, byte, byte + 1));
  return { trace: readTrace(file), folder, file, bytes, values, flip };
}

const readAll = (file) => [...readTrace(file).records()];
const keysOf = (value) =>
  Object.keys(value).flatMap((key) => (['belief', 'truth'].includes(key) ? [key, ...keysOf(value[key])] : key));
const keyAt = (bytes, key, from) => bytes.indexOf(packr.pack(key), from) + 1;

for (const radio of Object.keys(RUNS)) {
  test(`on ${radio}, a damaged key of any kind of record is named with its byte`, async (t) => {
    const { trace, file, bytes, values, flip } = await traceOf(t, radio);
    const kinds = new Map(values.slice(1).map((item) => [`${item.value.type} ${item.value.event}`, item]));
    t.true(kinds.size >= 6);
    for (const { value, start } of kinds.values()) {
      for (const key of keysOf(value)) {
        flip(keyAt(bytes, key, start));
        t.throws(
          () => [...trace.records()],
          { name: 'InputError', message: new RegExp(`is damaged at byte ${start}, `) },
          key,
        );
      }
    }
    for (const key of keysOf(values[0].value)) {
      flip(keyAt(bytes, key, 0));
      t.throws(() => readAll(file), { name: 'InputError', message: /is damaged: its header/ }, key);
    }
  });

  test(`on ${radio}, every reader names the damage`, async (t) => {
    const { folder, bytes, flip } = await traceOf(t, radio);
    flip(keyAt(bytes, 'node', bytes.length >> 1));
    const message = /trace.msgpack: the trace is damaged at byte \d+, in or after slot \d+: .* has no valid node/;
    t.throws(() => explainMessage(folder, '0:0'), { name: 'InputError', message });
    t.throws(() => decisionAt(readTrace(folder), 'e', 1e6), { name: 'InputError', message });
    t.regex((await report(folder)).warnings.join(), message);
    rmSync(join(folder, 'result.json'));
    await t.throwsAsync(report(folder), { name: 'InputError', message });
  });

  test(`on ${radio}, no flipped bit passes for a cut or loses a record in silence`, async (t) => {
    const { trace, file, bytes, values, flip } = await traceOf(t, radio);
    const places = fc.integer({ min: values[1].start, max: values.at(-1).start - 1 });
    const property = fc.property(fc.noBias(places), fc.nat(7), (byte, bit) => {
      flip(byte, 1 << bit);
      try {
        t.is([...trace.records()].length, values.length - 2);
      } catch (error) {
        t.true(error instanceof InputError && /is damaged at byte/.test(error.message), error.message);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
    writeFileSync(file, Buffer.concat([bytes.subarray(0, values[9].start), Buffer.alloc(4096)]));
    const padded = readTrace(file);
    t.is([...padded.records()].length, 8);
    t.regex(padded.cutOff, /cut off/);
  });
}

test('a record of a node that the header lacks, or out of order, is damaged', async (t) => {
  const { file, values } = await traceOf(t, 'a packet radio');
  const cases = [
    [{ node: 5 }, /has no valid node/],
    [{ slot: 0 }, /the next record is of slot 0/],
    [{ slot: 1e9 }, /has no valid slot/],
  ];
  for (const [change, message] of cases) {
    const changed = values.map(({ value }, index) => (index === values.length - 2 ? { ...value, ...change } : value));
    writeFileSync(file, Buffer.concat(changed.map((value) => packr.pack(value))));
    t.throws(() => readAll(file), { message });
  }
});
