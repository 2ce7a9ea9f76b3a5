import test from 'ava';
import fc from 'fast-check';
import { InputError } from 'wanet';
import { parseVary } from '#src/study/sweep/parse-vary.js';

const valuesOf = (text) => parseVary([`key=${text}`]).key;

for (const [text, values] of [
  ['so, nbo ,./my agent.c,../up.ts', ['so', 'nbo', './my agent.c', '../up.ts']],
  ['1,2.5,1e-3,true,null,never', [1, 2.5, 0.001, true, null, 'never']],
  ['{model: iid},{model: jakes, dopplerHz: 8}', [{ model: 'iid' }, { model: 'jakes', dopplerHz: 8 }]],
  ['[],[a, b],[{x: "]"}, 2]', [[], ['a', 'b'], [{ x: ']' }, 2]]],
  [`"a,b",'it''s, so',o'brien,d'arc,"1..3"`, ['a,b', "it's, so", "o'brien", "d'arc", '1..3']],
  ['a=b,=1+1', ['a=b', '=1+1']],
  ['1..3,10', [1, 2, 3, 10]],
  ['3..1', [3, 2, 1]],
  ['0.1..0.7:0.1', [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]],
  ['0.3..-0.3:-0.1', [0.3, 0.2, 0.1, 0, -0.1, -0.2, -0.3]],
  ['-20..15:10', [-20, -10, 0, 10]],
  ['1e-9..3e-9:1e-9', [1e-9, 2e-9, 3e-9]],
  ['0.001..1000:x100', [0.001, 0.1, 10, 1000]],
  ['8..1:x0.5', [8, 4, 2, 1]],
]) {
  test(`reads ${text}`, (t) => t.deepEqual(valuesOf(text), values));
}

for (const [text, message] of [
  ['1,,2', /value is missing/],
  ['1,', /value is missing/],
  ['0.1..0.5', /add a step/],
  ['0.1:0.1:0.5', /FIRST\.\.LAST:STEP/],
  ['1...5', /FIRST\.\.LAST:STEP/],
  ['1..5:0', /never leads/],
  ['1..5:-1', /never leads/],
  ['0..8:x2', /never leads/],
  ['1..8:x1', /never leads/],
  ['1..1e12', /limit is 10,000/],
  ['{a: 1,2', /--vary key/],
]) {
  test(`refuses ${text}`, (t) => {
    t.throws(() => valuesOf(text), { instanceOf: InputError, message });
  });
}

test('refuses a key without values, and a key given twice', (t) => {
  t.throws(() => parseVary(['mac.pTx']), { message: /KEY=A,B,C/ });
  t.throws(() => parseVary(['a=1', 'a=2']), { message: /given twice/ });
});

test('a decimal range gives the numbers that would be typed', (t) => {
  const whole = (min, max) => fc.integer({ min, max });
  fc.assert(
    fc.property(whole(-999, 999), whole(1, 99), whole(0, 50), whole(0, 6), (first, step, steps, decimals) => {
      const typed = (units) => Number(`${units}e-${decimals}`);
      const expected = Array.from({ length: steps + 1 }, (_, index) => typed(first + index * step));
      t.deepEqual(valuesOf(`${expected[0]}..${expected[steps]}:${typed(step)}`), expected);
    }),
    { seed: 1 },
  );
});

test('JSON values between commas come back as they were', (t) => {
  const text = fc.string({ unit: fc.constantFrom(...`a,[]{}'"\\ :`) });
  const value = fc.oneof(text, fc.integer(), fc.array(text), fc.record({ a: text, b: fc.array(fc.integer()) }));
  fc.assert(
    fc.property(fc.array(value, { minLength: 1 }), (values) => {
      t.is(JSON.stringify(valuesOf(values.map((item) => JSON.stringify(item)).join())), JSON.stringify(values));
    }),
    { seed: 1 },
  );
});
