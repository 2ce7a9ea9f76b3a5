import test from 'ava';
import { unpackMultiple } from 'msgpackr';
import { FieldReader, FieldWriter } from '#src/contracts/batches/fields.js';

const NUMBERS = [0, 127, 128, -1, 0.5, 2 ** 32, 2 ** 32 + 5, 2 ** 53 - 1, Number.NaN, Number.POSITIVE_INFINITY];
const kindOf = (value) => (value instanceof Uint8Array ? 'bytes' : typeof value);

test('batches of fields are msgpack, and each reads the same after later ones have filled the page', (t) => {
  const writer = new FieldWriter();
  const batches = [0, 1, 1000, 9000, 9000, 40_000, 3].map((length) => {
    const values = [true, ...NUMBERS, Uint8Array.from({ length }, (_, at) => at + length), false, length];
    for (const value of values) writer[kindOf(value)](value);
    return { values, reader: writer.finish() };
  });
  t.is(writer.finish(), undefined);
  const plain = (values) => values.map((value) => (kindOf(value) === 'bytes' ? value.join() : value));
  for (const { values, reader } of batches) {
    t.deepEqual(plain(unpackMultiple(reader.rest())), plain(values));
    for (const fields of [new FieldReader(reader.rest()), reader]) {
      t.deepEqual(plain(values.map((value) => fields[kindOf(value)]())), plain(values));
      t.true(fields.isAtEnd);
    }
  }
});
