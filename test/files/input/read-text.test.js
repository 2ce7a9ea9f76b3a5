import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import iconv from 'iconv-lite';
import { readText } from '#src/files/input/read-text.js';
import { folderWith } from '../../support/folder.js';

const TEXT = 'name: Café €\nslots: 5\n';
const textOf = (t, content) => readText(join(folderWith(t, { file: content }), 'file'));

test('every usual encoding and line end gives one text', (t) => {
  for (const lineEnd of ['\n', '\r\n', '\r']) {
    const text = TEXT.replaceAll('\n', lineEnd);
    for (const encoding of ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be']) {
      t.is(textOf(t, iconv.encode(text, encoding, { addBOM: true })), TEXT, encoding);
    }
    for (const encoding of ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252']) {
      t.is(textOf(t, gzipSync(iconv.encode(text, encoding))), TEXT, encoding);
    }
  }
  t.is(textOf(t, `${TEXT}\x1a`), TEXT);
});

test('XML may declare its code page', (t) => {
  const xml = '<?xml version="1.0" encoding="ISO-8859-2"?><a>Łódź</a>';
  t.is(textOf(t, iconv.encode(xml, 'iso-8859-2')), xml);
});

test('what is no text is refused with the cause', (t) => {
  const folder = folderWith(t, {
    empty: '',
    blank: '\uFEFF \r\n',
    binary: Uint8Array.from({ length: 500 }, (_, index) => (index * 37) % 256),
    workbook: 'PK\x03\x04rest',
    cut: gzipSync(TEXT).subarray(0, 20),
    huge: '',
    long: gzipSync('\r'.repeat(20_000_001)),
    swollen: Buffer.concat(Array(257).fill(gzipSync(Buffer.alloc(2 ** 20, 'a')))),
  });
  truncateSync(join(folder, 'huge'), 2 ** 28 + 1);
  const causes = {
    missing: /missing: no such file/,
    '.': /is a directory/,
    empty: /the file is empty/,
    blank: /the file is empty/,
    binary: /binary data/,
    workbook: /zip archive is damaged/,
    cut: /damaged or cut short/,
    long: /more than 20000000 lines/,
    huge: /larger than 256 MiB/,
    swollen: /decompresses to more than 256 MiB/,
  };
  for (const [name, message] of Object.entries(causes)) {
    t.throws(() => readText(join(folder, name)), { name: 'InputError', message });
  }
});
