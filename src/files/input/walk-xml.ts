import { createRequire } from 'node:module';
import { InputError } from '../../errors.js';
import { MAX_DOCUMENT_BYTES, MAX_NESTING, MEBIBYTE, nestingError } from './limits.js';
import { lineAt } from './lines.js';

interface XmlVisitor {
  /** `name` is without its namespace prefix, and the root has the depth 0. */
  open(name: string, attributes: Record<string, string>, line: number, depth: number): void;
  close?(prefixedName: string): void;
  text?(content: string): void;
}

/** Most elements have no attributes, and share this. */
const NO_ATTRIBUTES: Record<string, string> = Object.freeze({});

/** Visits a document and keeps none of it. Only XML's five built-in entities are known, so none can expand or fetch anything. */
export function walkXml(pieces: Iterable<string>, source: string, visitor: XmlVisitor): void {
  const { SaxesParser }: typeof import('saxes') = createRequire(import.meta.url)('saxes');
  const parser = new SaxesParser();
  let linesBefore: number | undefined;
  let attributes = NO_ATTRIBUTES;
  let depth = 0;
  let sinceLastTag = 0;
  const line = (): number => parser.line + (linesBefore ?? 0);
  const refuse = (cause: string): never => {
    throw new InputError(`${source}:${line()}: ${cause}`);
  };

  parser.on('error', ({ message }) =>
    refuse(`not well-formed XML: ${message.replace(/^\d+:\d+: /, '').slice(0, 200)}`),
  );
  parser.on('doctype', (doctype) => doctype.includes('<!ENTITY') && refuse('declares XML entities, which are refused'));
  if (visitor.text) for (const event of ['text', 'cdata'] as const) parser.on(event, visitor.text);
  parser.on('attribute', ({ name, value }) => {
    if (attributes === NO_ATTRIBUTES) attributes = {};
    attributes[name] = value;
  });
  parser.on('opentag', ({ name }) => {
    if (depth >= MAX_NESTING) throw nestingError(source, line());
    visitor.open(name.slice(name.indexOf(':') + 1), attributes, line(), depth++);
    attributes = NO_ATTRIBUTES;
    sinceLastTag = 0;
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    visitor.close?.(name);
  });

  for (const piece of pieces) {
    // The parser takes no blanks before the XML declaration.
    const start = linesBefore === undefined ? Math.max(0, piece.search(/\S/)) : 0;
    linesBefore ??= lineAt(piece, start) - 1;
    sinceLastTag += piece.length;
    parser.write(piece.slice(start));
    if (sinceLastTag > MAX_DOCUMENT_BYTES) {
      refuse(`a tag, text or comment is longer than ${MAX_DOCUMENT_BYTES / MEBIBYTE} MiB, which is the limit`);
    }
  }
  parser.close();
}
