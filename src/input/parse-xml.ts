import { createRequire } from 'node:module';
import { InputError } from '../errors.js';
import { checkSize, MAX_DOCUMENT_BYTES, MAX_NESTING, nestingError } from './limits.js';
import { lineAt } from './lines.js';

export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  /** Its own text, without that of its children. */
  text: string;
  children: XmlElement[];
  line: number;
}

const MAX_ELEMENTS = 2_000_000;

/** The root element. Only XML's five built-in entities are known, so none can expand or fetch anything. */
export function parseXml(text: string, source: string): XmlElement {
  checkSize(text, MAX_DOCUMENT_BYTES, source, 'XML');
  const { SaxesParser }: typeof import('saxes') = createRequire(import.meta.url)('saxes');
  const parser = new SaxesParser();
  const document: XmlElement = { name: '', attributes: {}, text: '', children: [], line: 1 };
  const open = [document];
  const start = text.search(/\S/);
  const linesBefore = lineAt(text, start) - 1;
  const line = (): number => parser.line + linesBefore;
  const refuse = (cause: string): never => {
    throw new InputError(`${source}:${line()}: ${cause}`);
  };
  const addText = (content: string): void => {
    open[open.length - 1].text += content;
  };
  let elements = 0;

  parser.on('error', ({ message }) =>
    refuse(`not well-formed XML: ${message.replace(/^\d+:\d+: /, '').slice(0, 200)}`),
  );
  parser.on('doctype', (doctype) => doctype.includes('<!ENTITY') && refuse('declares XML entities, which are refused'));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length > MAX_NESTING) throw nestingError(source, line());
    if (++elements > MAX_ELEMENTS) refuse(`more than ${MAX_ELEMENTS} elements, which is the limit`);
    const element = { name, attributes, text: '', children: [], line: line() };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.write(text.slice(start)).close();
  return document.children[0];
}

export function childrenNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}
