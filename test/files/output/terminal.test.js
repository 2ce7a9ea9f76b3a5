import test from 'ava';
import { printable, printableChunks, printableJson, printableLines } from '#src/files/output/terminal.js';

const CONTROLS = String.fromCharCode(...Array.from({ length: 65 }, (_, code) => (code < 32 ? code : code + 95)));

test('no control character is left but the end of a line, and other text stays', (t) => {
  t.is(printable(`${CONTROLS}\u202e`), ' '.repeat(66));
  t.is(printableLines(CONTROLS), `${' '.repeat(10)}\n${' '.repeat(54)}`);
  t.is(printableLines('Zürich 北 👩‍🔬\r\nnext'), 'Zürich 北 👩‍🔬\nnext');
});

test('JSON holds no control character, and reads back the same', (t) => {
  const value = { [CONTROLS]: `${CONTROLS}\u202e` };
  t.regex(printableJson(value), /^[ -~]+$/);
  t.deepEqual(JSON.parse(printableJson(value, 2)), value);
});

test('a character that is split between chunks is seen whole', (t) => {
  const toText = printableChunks();
  t.is([...Buffer.from('é\u009b北')].map((byte) => toText(Buffer.of(byte))).join(''), 'é 北');
});
