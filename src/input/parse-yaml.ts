import { Composer, type CST, isAlias, isCollection, isNode, isPair, isScalar, Lexer, type Node, Parser } from 'yaml';
import { InputError, messageOf } from '../errors.js';
import type { DataDocument } from './data-document.js';
import { checkSize, MAX_ALIASED_VALUES, MAX_ALIASES, MAX_NESTING, MAX_YAML_BYTES, nestingError } from './limits.js';
import { excerpt, lineAt } from './lines.js';

/** What a value comes to with its aliases written out. */
interface Bulk {
  values: number;
  depth: number;
}

/** YAML would take these for text, and fail somewhere else or not at all. */
const FOREIGN_SYNTAX: [pattern: RegExp, cause: string][] = [
  [/^[ \t]*```/m, 'remove the Markdown fence (```)'],
  [/^[ \t]*\/[/*]|[,{[][ \t]+\/\/ [^"'\n]{0,200}$/m, 'a comment starts with # in YAML, and JSON has none'],
];

export function parseYaml(written: string, source: string): DataDocument {
  checkSize(written, MAX_YAML_BYTES, source, 'YAML', '; save it as JSON');
  // Text pasted from a web page has no-break spaces in its indentation and after its keys.
  const text = written.replace(/^[ \u00a0-]*(?:\w+:\u00a0)?/gm, (start) => start.replaceAll('\u00a0', ' '));
  const errorAt = (offset: number, cause: string): InputError =>
    new InputError(`${source}:${lineAt(text, offset)}: ${cause}`);

  for (const [pattern, cause] of FOREIGN_SYNTAX) {
    const offset = text.search(pattern);
    if (offset >= 0) throw errorAt(offset, cause);
  }

  // The library's own check for repeated keys takes quadratic time, so checkTree does it.
  const composer = new Composer({ merge: true, uniqueKeys: false, logLevel: 'error' });
  const [document, second] = composer.compose(shallowTokens(text, source), true, text.length);
  const [problem] = document.errors;
  if (problem) throw errorAt(Math.min(problem.pos[0], text.trimEnd().length), problem.message.slice(0, 200));
  if (second && !(isScalar(second.contents) && second.contents.value === null)) {
    throw errorAt(second.range[0], 'a second YAML document starts here, and a file may hold only one');
  }
  checkTree(document.contents, (node, cause) => errorAt(node.range?.[0] ?? 0, cause));

  const lineOf = (path: readonly PropertyKey[]): number | undefined => {
    const node = document.getIn(path, true) ?? document.getIn(path.map(asNumberIfWhole), true);
    return isNode(node) && node.range ? lineAt(text, node.range[0]) : undefined;
  };
  try {
    return { value: document.toJS({ maxAliasCount: -1 }), lineOf };
  } catch (error) {
    throw new InputError(`${source}: ${messageOf(error)}`);
  }
}

function asNumberIfWhole(step: PropertyKey): PropertyKey {
  return typeof step === 'string' && /^\d+$/.test(step) ? Number(step) : step;
}

/** The parser's tokens, stopped at an error, or at the nesting limit before anything recurses over them. */
function* shallowTokens(text: string, source: string): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === 'error') return;
    }
    // The stack also holds the document and the scalar being read.
    if (parser.stack.length > MAX_NESTING + 2) throw nestingError(source, lineAt(text, parser.offset));
  }
  yield* parser.end();
}

/** Refuses repeated keys, and aliases that loop or multiply, without expanding any. */
function checkTree(root: unknown, errorAt: (node: Node, cause: string) => InputError): void {
  const anchors = new Map<string, Bulk | 'open'>();
  let aliases = 0;
  let aliasedValues = 0;

  function measureAlias(alias: Node, name: string): Bulk {
    const bulk = anchors.get(name);
    if (bulk === undefined) throw errorAt(alias, `the alias ${excerpt(name)} has no anchor before it`);
    if (bulk === 'open') throw errorAt(alias, `the alias ${excerpt(name)} refers to a value that contains it`);
    aliasedValues += bulk.values;
    if (++aliases > MAX_ALIASES) throw errorAt(alias, `more than ${MAX_ALIASES} aliases, which is the limit`);
    if (aliasedValues > MAX_ALIASED_VALUES || bulk.depth >= MAX_NESTING) {
      throw errorAt(alias, `aliases expand past the limit of ${MAX_ALIASED_VALUES} values or ${MAX_NESTING} levels`);
    }
    return bulk;
  }

  function checkKey(key: unknown, earlier: Set<string>): void {
    if (!isNode(key)) return;
    if (!isScalar(key)) throw errorAt(key, 'a key must be a word or a number');
    const name = String(key.value);
    if (earlier.has(name)) throw errorAt(key, `the key ${excerpt(key.source ?? name)} appears twice`);
    earlier.add(name);
    measure(key);
  }

  function measure(node: unknown): Bulk {
    if (isAlias(node)) return measureAlias(node, node.source);
    const bulk = { values: 1, depth: 0 };
    const anchor = isNode(node) ? node.anchor : undefined;
    if (anchor) anchors.set(anchor, 'open');
    if (isCollection(node)) {
      const keys = new Set<string>();
      for (const item of node.items) {
        if (isPair(item)) checkKey(item.key, keys);
        const { values, depth } = measure(isPair(item) ? item.value : item);
        bulk.values += values;
        bulk.depth = Math.max(bulk.depth, depth + 1);
      }
    }
    if (anchor && anchors.get(anchor) === 'open') anchors.set(anchor, bulk);
    return bulk;
  }

  measure(root);
}
