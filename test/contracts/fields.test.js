import test from 'ava';
import { FieldReader, FieldWriter } from '#src/contracts/batches/fields.js';

const NUMBERS = [0, 127, 128, -1, 0.5, 2 ** 32, 2 ** 32 + 5, 2 ** 53 - 1, Number.NaN, Number.POSITIVE_INFINITY];
const kindOf = (value) => (value instanceof Uint8Array ? 'bytes' : typeof value);

test('the fields of a batch read back exactly, also after later batches were packed', (t) => {
  const writer = new FieldWriter();
  const batches = [0, 1, 1000, 9000, 9000, 40_000, 3].map((length) => {
    const values = [true, ...NUMBERS, Uint8Array.from({ length }, (_, at) => at + length), false, length];
    for (const value of values) writer[kindOf(value)](value);
    return { values, fields: new FieldReader(writer.finish()) };
  });
  t.is(writer.finish(), undefined);
  const plain = (values) => values.map((value) => (kindOf(value) === 'bytes' ? value.join() : value));
  for (const { values, fields } of batches) {
    t.deepEqual(plain(values.map((value) => fields[kindOf(value)]())), plain(values));
    t.true(fields.isAtEnd);
  }
});
