import { InputError, messageOf } from '../../errors.js';
import type { DataDocument, IdTest } from './data-document.js';
import { checkSize, MAX_DOCUMENT_BYTES, MAX_NESTING, MAX_YAML_BYTES, nestingError } from './limits.js';
import { excerpt, lineAt } from './lines.js';

/** A key's text or a list's index, at each level. */
type Path = (string | number)[];

const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
/** What ends a number or a word, by character code. */
const ENDS_WORD = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\s"{}[\],:]/.test(String.fromCharCode(code))));

/** Parses JSON, or gives nothing for text that may still be YAML. */
export function parseJson(text: string, source: string, isId: IdTest): DataDocument | undefined {
  if (!/^\s*(?:\{\s*["}]|\[)/.test(text)) return undefined;
  checkSize(text, MAX_DOCUMENT_BYTES, source, 'JSON');
  try {
    const { quoted, repeatedKey } = scan(text, source, isId);
    const value = parseWhole(quoted, text);
    if (repeatedKey) throw repeatedKey;
    return { value, lineOf: (path) => findLine(text, path) };
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (text.length <= MAX_YAML_BYTES) return undefined;
    const offset = /at position (\d+)/.exec(messageOf(error))?.[1];
    const place = offset ? `${source}:${lineAt(text, Number(offset))}` : source;
    throw new InputError(`${place}: not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}`);
  }
}

/** An error must give its position in the text as it was written. */
function parseWhole(quoted: string, written: string): unknown {
  try {
    return JSON.parse(quoted);
  } catch (error) {
    if (quoted === written) throw error;
    return JSON.parse(written);
  }
}

/** Checks the nesting, finds a key that JSON.parse would overwrite, and puts quotes around ids that it would change. */
function scan(text: string, source: string, isId: IdTest): { quoted: string; repeatedKey?: InputError } {
  const keysAtDepth: (Set<string> | undefined)[] = [];
  const pieces: string[] = [];
  let repeatedKey: InputError | undefined;
  let copied = 0;
  walk(text, (path, start, end) => {
    const depth = path.length;
    if (depth > MAX_NESTING) throw nestingError(source, lineAt(text, start));
    const key = path[depth - 1];
    keysAtDepth[depth + 1] = undefined;
    if (typeof key === 'string') {
      keysAtDepth[depth] ??= new Set();
      const keys = keysAtDepth[depth];
      if (keys.size === keys.add(key).size) {
        repeatedKey ??= new InputError(`${source}:${lineAt(text, start)}: the key ${excerpt(key)} appears twice`);
      }
    }
    if (end - start < 2 || text[start] === '"' || !isId(path)) return;
    const word = text.slice(start, end);
    if (String(Number(word)) === word || !NUMBER.test(word)) return;
    pieces.push(`${text.slice(copied, start)}"${word}"`);
    copied = end;
  });
  return { quoted: pieces.join('') + text.slice(copied), repeatedKey };
}

function findLine(text: string, wanted: readonly PropertyKey[]): number | undefined {
  const offset = walk(
    text,
    (path) => path.length === wanted.length && path.every((step, depth) => String(step) === String(wanted[depth])),
  );
  return offset === undefined ? undefined : lineAt(text, offset);
}

/** Calls `visit` with each value's first token, and gives the offset at which it answered true. */
function walk(text: string, visit: (path: Path, start: number, end: number) => unknown): number | undefined {
  const path: Path = [];
  let expectsKey = false;
  for (let start = 0, end = 0; start < text.length; start = end) {
    const mark = text[start];
    end = start + 1;
    if (mark <= ' ') continue;
    if (mark === '}' || mark === ']') path.pop();
    else if (mark === ':') expectsKey = false;
    else if (mark === ',') {
      const step = path[path.length - 1];
      expectsKey = typeof step === 'string';
      if (typeof step === 'number') path[path.length - 1] = step + 1;
    } else {
      const opens = mark === '{' || mark === '[';
      if (!opens) end = mark === '"' ? endOfString(text, start) : endOfWord(text, start);
      if (expectsKey) path[path.length - 1] = keyIn(text.slice(start, end));
      else if (visit(path, start, end) === true) return start;
      else if (opens) path.push(mark === '{' ? '' : 0);
      expectsKey = mark === '{';
    }
  }
  return undefined;
}

function keyIn(token: string): string {
  return token[0] === '"' && !token.includes('\\') ? token.slice(1, -1) : String(JSON.parse(token));
}

function endOfString(text: string, start: number): number {
  let index = start + 1;
  while (index < text.length && text[index] !== '"') index += text[index] === '\\' ? 2 : 1;
  return index + 1;
}

function endOfWord(text: string, start: number): number {
  let index = start + 1;
  while (index < text.length && !ENDS_WORD[text.charCodeAt(index)]) index++;
  return index;
}
