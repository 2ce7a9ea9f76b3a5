import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { InputError } from '../../errors.js';
import { type Workbook, workbookIn } from '../workbook/workbook.js';
import { isZip, mainFileOf, openArchive } from './archive.js';
import { MAX_LINES } from './limits.js';
import { excerpt, lineAt } from './lines.js';
import { readBytes } from './read-bytes.js';

export interface Content {
  /** Without a byte-order mark, and with every line ending in \n. */
  text: string;
  /** The code page that was assumed, for a file that is not Unicode and does not say what it is. */
  guessedEncoding?: string;
  /** A workbook has sheets, and no text. */
  workbook?: Workbook;
  /** Of a text from an archive: its name there, and the text of any other file in it. */
  archive?: { name: string; textOf(name: string): string | undefined };
}

const LEGACY_ENCODING = 'windows-1252';
const SNIFFED_BYTES = 4096;

const BYTE_ORDER_MARKS: [mark: string, encoding: string][] = [
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

const BINARY_KINDS: [signature: string, kind: string][] = [
  ['PK\x03\x04', 'an archive inside an archive; unpack it'],
  ['\xd0\xcf\x11\xe0', 'an old or a locked Excel workbook; save it as .xlsx without a password, or as CSV'],
  ['%PDF-', 'a PDF document'],
  ['BZh91AY', 'compressed with bzip2; unpack it, or use gzip'],
  ['\xfd7zXZ', 'compressed with xz; unpack it, or use gzip'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd; unpack it, or use gzip'],
];

/** The text of a user's file, gzipped, zipped or neither, in any usual encoding. */
export function readText(file: string): string {
  const { text, workbook } = readDecoded(file);
  if (workbook) throw new InputError(`${file}: not a text file: it is a workbook`);
  return text;
}

/** As `readText`, but takes a workbook too. `encoding` names the code page of a file without a byte-order mark. */
export function readDecoded(file: string, encoding?: string): Content {
  const bytes = readBytes(file);
  if (!isZip(bytes)) return decodeText(bytes, file, encoding);
  const archive = openArchive(bytes, file);
  const workbook = workbookIn(archive, file);
  if (workbook) return { text: '', workbook };
  const name = mainFileOf(archive, file);
  const textOf = (other: string): string | undefined => {
    const unpacked = archive.unpack(other);
    return unpacked && decodeText(unpacked, `${file}: ${other}`, encoding).text;
  };
  return { ...decodeText(archive.unpack(name) as Buffer, file, encoding), archive: { name, textOf } };
}

function decodeText(bytes: Buffer, file: string, encoding?: string): Content {
  const head = bytes.toString('latin1', 0, SNIFFED_BYTES);
  const kind = BINARY_KINDS.find(([signature]) => head.startsWith(signature))?.[1];
  if (kind) throw new InputError(`${file}: not a text file: it is ${kind}`);

  const marked = BYTE_ORDER_MARKS.find(([mark]) => head.startsWith(mark))?.[1];
  const known = marked ?? encoding ?? unmarkedUtf16(head) ?? (isUtf8(bytes) ? 'utf-8' : declaredEncoding(head));
  const decoded = decode(bytes, known ?? LEGACY_ENCODING, file);
  if (isBinary(decoded)) throw new InputError(`${file}: not a text file: it holds binary data`);
  const nul = decoded.indexOf('\0');
  if (nul >= 0) throw new InputError(`${file}:${lineAt(decoded, nul)}: not a text file: it holds a NUL character`);

  if (hasTooManyLines(decoded)) throw new InputError(`${file}: more than ${MAX_LINES} lines, which is the limit`);

  // DOS programs end a file with Ctrl-Z.
  const body = decoded.endsWith('\x1a') ? decoded.slice(0, -1) : decoded;
  const text = body.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
  if (!/\S/.test(text)) throw new InputError(`${file}: the file is empty`);
  return known ? { text } : { text, guessedEncoding: LEGACY_ENCODING };
}

/** Mostly ASCII text in UTF-16 has a zero in every second byte. */
function unmarkedUtf16(head: string): string | undefined {
  const zeros = [0, 0];
  for (let index = 0; index < head.length; index++) if (head[index] === '\0') zeros[index % 2]++;
  if (Math.max(...zeros) <= head.length / 4 || Math.min(...zeros) > head.length / 20) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** An XML declaration's code page. One that claims Unicode is wrong, since the bytes are not. */
function declaredEncoding(head: string): string | undefined {
  return /^<\?xml[^>]*\sencoding=["'](?!utf)([\w-]+)/i.exec(head)?.[1];
}

function decode(bytes: Buffer, encoding: string, file: string): string {
  if (encoding === 'utf-8') return bytes.toString('utf8');
  const iconv: typeof import('iconv-lite') = createRequire(import.meta.url)('iconv-lite');
  const unknown = `${file}: unknown encoding ${excerpt(encoding)}; use a name such as windows-1250 or shift_jis`;
  if (!iconv.encodingExists(encoding)) throw new InputError(unknown);
  return iconv.decode(bytes, encoding);
}

function hasTooManyLines(text: string): boolean {
  if (text.length <= MAX_LINES) return false;
  return ['\n', '\r'].some((lineEnd) => {
    let lines = 0;
    for (let at = text.indexOf(lineEnd); at >= 0 && lines <= MAX_LINES; at = text.indexOf(lineEnd, at + 1)) lines++;
    return lines > MAX_LINES;
  });
}

function isBinary(text: string): boolean {
  const head = text.slice(0, SNIFFED_BYTES);
  const controls = head.match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  return controls > 2 + head.length / 20;
}
