import test from 'ava';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { parseData } from '#src/files/input/parse-data.js';

const refuses = (t, text, message) => t.throws(() => parseData(text, 'f'), { name: 'InputError', message });

test('any value reads back from JSON and from YAML', (t) => {
  const readsBack = (value) => {
    const json = JSON.stringify({ value }, null, 1);
    t.deepEqual(parseData(json, 'f').value, JSON.parse(json));
    t.deepEqual(parseData(stringify(JSON.parse(json)), 'f').value, JSON.parse(json));
  };
  fc.assert(fc.property(fc.jsonValue({ maxDepth: 4 }), readsBack), { seed: 6, numRuns: 200 });
});

test('values know their lines', (t) => {
  for (const text of ['{"a\\"]": 1,\n"b": [{},\n{"c":\n2}]}', 'a: 1\nb:\n- {}\n- c: 2']) {
    const { lineOf } = parseData(text, 'f');
    t.is(lineOf(['b', 1, 'c']), 4);
    t.is(lineOf(['b', 2]), undefined);
  }
});

test('a repeated key is refused on its line', (t) => {
  refuses(t, '{"a": {"b": 1},\n"c": {"b": 1},\n"\\u0061": 2}', /^f:3: the key "a" appears twice/);
  refuses(t, 'a:\n  1: x\n  "1": y', /^f:3: the key "1" appears twice/);
});

test('syntax errors name their line', (t) => {
  refuses(t, 'a: 1\nb: c: d\n', /^f:2: /);
  refuses(t, '{"a": 1,\n"b": 2\n"c": 3}', /^f:[23]: /);
  refuses(t, 'a: 1\n---\nb: 2', /^f:2: a second YAML document/);
});

test('text pasted from elsewhere is read, or refused with the cause', (t) => {
  t.deepEqual(parseData('a:\n\u00a0\u00a0b:\u00a01', 'f').value, { a: { b: 1 } });
  refuses(t, '```yaml\na: 1\n```', /^f:1: remove the Markdown fence/);
  refuses(t, '{"x": 1, // east\n"y": 2}', /^f:1: a comment starts with #/);
});

test('aliases and merge keys work, but cannot loop or blow up', (t) => {
  const many = parseData(`base: &b { x: 1 }\nlist:\n${'- { <<: *b, y: 2 }\n'.repeat(300)}`, 'f');
  t.deepEqual(many.value.list[299], { x: 1, y: 2 });
  const levels = Array.from({ length: 30 }, (_, level) => `k${level + 1}: &a${level + 1} [*a${level}, *a${level}]`);
  refuses(t, `k0: &a0 x\n${levels.join('\n')}`, /aliases expand past the limit/);
  refuses(t, 'a: &a [*a]', /contains it/);
  refuses(t, 'a: *b', /no anchor/);
});

test('nesting and size have limits', (t) => {
  t.true(Array.isArray(parseData(`${'['.repeat(64)}${']'.repeat(64)}`, 'f').value));
  for (const text of ['['.repeat(1e6), `a: ${'{a: '.repeat(1e5)}`, '- '.repeat(1e5)])
    refuses(t, text, /nested more than 64/);
  refuses(t, `a: ${'b'.repeat(2 ** 23)}`, /larger than 8 MiB, the limit for YAML/);
});

test('__proto__ is a key like any other', (t) => {
  for (const text of ['{"__proto__": {"a": 1}}', '__proto__: { a: 1 }']) {
    t.deepEqual(Object.keys(parseData(text, 'f').value), ['__proto__']);
  }
});
