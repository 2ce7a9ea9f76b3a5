import { Composer, CST, isAlias, isCollection, isNode, isPair, isScalar, Lexer, type Node, Parser } from 'yaml';
import { InputError, messageOf } from '../../errors.js';
import type { DataDocument, IdTest } from './data-document.js';
import {
  checkSize,
  countError,
  MAX_ALIASED_VALUES,
  MAX_ALIASES,
  MAX_NESTING,
  MAX_YAML_BYTES,
  MAX_YAML_TOKENS,
  nestingError,
} from './limits.js';
import { excerpt, lineAt } from './lines.js';

/** What a value comes to with its aliases written out. */
interface Bulk {
  values: number;
  depth: number;
}

type Range = [start: number, end: number];

/** YAML would take these for text, and fail somewhere else or not at all. */
const FOREIGN_SYNTAX: [pattern: RegExp, cause: string][] = [
  [/^[ \t]*```/gm, 'remove the Markdown fence (```)'],
  [/^[ \t]*\/[/*]|[,{[][ \t]+\/\/ [^"'\n]{0,200}$/gm, 'a comment starts with # in YAML, and JSON has none'],
];

export function parseYaml(written: string, source: string, isId: IdTest): DataDocument {
  checkSize(written, MAX_YAML_BYTES, source, 'YAML', '; save it as JSON');
  // Text pasted from a web page has no-break spaces in its indentation and after its keys.
  const text = written.replace(/^[ \u00a0-]*(?:\w+:\u00a0)?/gm, (start) => start.replaceAll('\u00a0', ' '));
  const errorAt = (offset: number, cause: string): InputError =>
    new InputError(`${source}:${lineAt(text, offset)}: ${cause}`);

  checkTokenCount(text, source);
  const { tokens, texts, end } = tokenise(text, source);
  for (const [pattern, cause] of FOREIGN_SYNTAX) {
    const offset = firstOutside(text.matchAll(pattern), texts);
    if (offset <= end) throw errorAt(offset, cause);
  }

  // The library's own check for repeated keys takes quadratic time, so checkTree does it.
  const composer = new Composer({ merge: true, uniqueKeys: false, logLevel: 'error' });
  const [document, second] = withoutStacks(() => {
    const [first, next] = composer.compose(tokens, true, text.length);
    return [first, next];
  });
  const [problem] = document.errors;
  if (problem) throw errorAt(Math.min(problem.pos[0], text.trimEnd().length), problem.message.slice(0, 200));
  if (second && !(isScalar(second.contents) && second.contents.value === null)) {
    throw errorAt(second.range[0], 'a second YAML document starts here, and a file may hold only one');
  }
  keepIdsAsTyped(document.contents, [], isId);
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

/** The library makes an Error of every fault, and a million stack traces take long. */
function withoutStacks<Value>(work: () => Value): Value {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return work();
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Counting alone keeps nothing, and takes a fraction of the time that parsing does. */
function checkTokenCount(text: string, source: string): void {
  if (text.length <= MAX_YAML_TOKENS) return;
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (lexeme !== CST.SCALAR && lexeme.trim() !== '' && ++count > MAX_YAML_TOKENS) {
      throw countError(source, MAX_YAML_TOKENS, 'words and marks', 'YAML; save it as JSON');
    }
  }
}

/**
 * The parser's tokens up to `end`: all of them, or up to an error. The limit on nesting stops it before anything recurses.
 * `texts` are the blocks, quotes and comments, in which anything may stand.
 */
function tokenise(text: string, source: string): { tokens: CST.Token[]; texts: Range[]; end: number } {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  const texts: Range[] = [];
  let isScalarNext = false;
  for (const lexeme of new Lexer().lex(text)) {
    const isBlock = isScalarNext && parser.stack.at(-1)?.type === 'block-scalar';
    if (isBlock || /^["'#]/.test(lexeme)) texts.push([parser.offset, parser.offset + lexeme.length]);
    isScalarNext = lexeme === CST.SCALAR;
    for (const token of parser.next(lexeme)) {
      tokens.push(token);
      if (token.type === 'error') return { tokens, texts, end: parser.offset };
    }
    // The stack also holds the document and the scalar being read.
    if (parser.stack.length > MAX_NESTING + 2) throw nestingError(source, lineAt(text, parser.offset));
  }
  return { tokens: [...tokens, ...parser.end()], texts, end: text.length };
}

/** Where the first match starts that is in none of the ranges, which are in order. */
function firstOutside(matches: Iterable<RegExpExecArray>, ranges: Range[]): number {
  let next = 0;
  for (const { index, 0: match } of matches) {
    const offset = index + match.search(/\S/);
    while (next < ranges.length && ranges[next][1] <= offset) next++;
    if (next === ranges.length || offset < ranges[next][0]) return offset;
  }
  return Number.POSITIVE_INFINITY;
}

/** A key is text in any case. */
function keepIdsAsTyped(node: unknown, path: PropertyKey[], isId: IdTest): void {
  if (isScalar(node) && typeof node.value === 'number' && String(node.value) !== node.source && isId(path)) {
    node.value = node.source;
  }
  if (!isCollection(node)) return;
  for (const [index, item] of node.items.entries()) {
    if (isPair(item)) keepIdsAsTyped(item.key, [], () => true);
    path.push(isPair(item) ? String(isScalar(item.key) ? item.key.value : '') : index);
    keepIdsAsTyped(isPair(item) ? item.value : item, path, isId);
    path.pop();
  }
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
