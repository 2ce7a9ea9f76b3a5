import { InputError, messageOf } from '../errors.js';
import type { DataDocument } from './data-document.js';
import { checkSize, MAX_DOCUMENT_BYTES, MAX_NESTING, MAX_YAML_BYTES, nestingError } from './limits.js';
import { excerpt, lineAt } from './lines.js';

/** A key's text or a list's index, at each level. */
type Path = (string | number)[];

/** Parses JSON, or gives nothing for text that may still be YAML. */
export function parseJson(text: string, source: string): DataDocument | undefined {
  if (!/^\s*(?:\{\s*["}]|\[)/.test(text)) return undefined;
  checkSize(text, MAX_DOCUMENT_BYTES, source, 'JSON');
  let value: unknown;
  try {
    walk(text, (path, offset) => {
      if (path.length > MAX_NESTING) throw nestingError(source, lineAt(text, offset));
    });
    value = JSON.parse(text);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (text.length <= MAX_YAML_BYTES) return undefined;
    const offset = /at position (\d+)/.exec(messageOf(error))?.[1];
    const place = offset ? `${source}:${lineAt(text, Number(offset))}` : source;
    throw new InputError(`${place}: not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}`);
  }
  refuseRepeatedKeys(text, source);
  return { value, lineOf: (path) => findLine(text, path) };
}

/** JSON.parse would keep the last and say nothing. */
function refuseRepeatedKeys(text: string, source: string): void {
  const keysAtDepth: Set<string>[] = [];
  walk(text, (path, offset) => {
    const key = path.at(-1);
    keysAtDepth.length = path.length + 1;
    if (typeof key !== 'string') return;
    keysAtDepth[path.length] ??= new Set();
    const keys = keysAtDepth[path.length];
    if (keys.has(key)) throw new InputError(`${source}:${lineAt(text, offset)}: the key ${excerpt(key)} appears twice`);
    keys.add(key);
  });
}

function findLine(text: string, wanted: readonly PropertyKey[]): number | undefined {
  const offset = walk(
    text,
    (path) => path.length === wanted.length && path.every((step, depth) => String(step) === String(wanted[depth])),
  );
  return offset === undefined ? undefined : lineAt(text, offset);
}

/** Calls `visit` where each value starts, and gives the offset at which it answered true. */
function walk(text: string, visit: (path: Path, offset: number) => unknown): number | undefined {
  const tokens = /["{}[\],:]|[^\s"{}[\],:]+/g;
  const path: Path = [];
  let expectsKey = false;
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [token] = match;
    const last = path.length - 1;
    if (token === '"') tokens.lastIndex = endOfString(text, match.index);
    if (token === '}' || token === ']') path.pop();
    else if (token === ':') expectsKey = false;
    else if (token === ',') {
      const step = path[last];
      expectsKey = typeof step === 'string';
      if (typeof step === 'number') path[last] = step + 1;
    } else if (expectsKey) path[last] = String(JSON.parse(text.slice(match.index, tokens.lastIndex)));
    else {
      if (visit(path, match.index) === true) return match.index;
      expectsKey = token === '{';
      if (token === '{' || token === '[') path.push(expectsKey ? '' : 0);
    }
  }
  return undefined;
}

function endOfString(text: string, start: number): number {
  let index = start + 1;
  while (index < text.length && text[index] !== '"') index += text[index] === '\\' ? 2 : 1;
  return index + 1;
}
