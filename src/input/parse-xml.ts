import { createRequire } from 'node:module';
import { InputError } from '../errors.js';
import { checkSize, countError, MAX_DOCUMENT_BYTES, MAX_NESTING, MAX_XML_PARTS, nestingError } from './limits.js';
import { lineAt } from './lines.js';

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string>;
  /** Its own text, without that of its children. Only a paragraph holds theirs too. */
  text: string;
  children: readonly XmlElement[];
  line: number;
}

/** Most elements have no children or no attributes, and share these. */
const NO_CHILDREN: readonly XmlElement[] = Object.freeze([]);
const NO_ATTRIBUTES: Record<string, string> = Object.freeze({});
/** The marks inside an OpenDocument paragraph. */
const INLINE = /^text:(?:span|a|s|tab|line-break)$/;

/**
 * The root element. Only XML's five built-in entities are known, so none can expand or fetch anything.
 * Documents that share a `count` share the limit.
 */
export function parseXml(text: string, source: string, count = { parts: 0 }): XmlElement {
  checkSize(text, MAX_DOCUMENT_BYTES, source, 'XML');
  const { SaxesParser }: typeof import('saxes') = createRequire(import.meta.url)('saxes');
  const parser = new SaxesParser();
  const document: XmlElement = { name: '', attributes: {}, text: '', children: NO_CHILDREN, line: 1 };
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
  const countPart = (): void => {
    if (++count.parts > MAX_XML_PARTS) throw countError(source, MAX_XML_PARTS, 'elements and attributes', 'XML');
  };

  parser.on('error', ({ message }) =>
    refuse(`not well-formed XML: ${message.replace(/^\d+:\d+: /, '').slice(0, 200)}`),
  );
  parser.on('doctype', (doctype) => doctype.includes('<!ENTITY') && refuse('declares XML entities, which are refused'));
  parser.on('text', addText);
  parser.on('cdata', addText);
  let attributes = NO_ATTRIBUTES;
  parser.on('attribute', ({ name, value }) => {
    countPart();
    if (attributes === NO_ATTRIBUTES) attributes = {};
    attributes[name] = value;
  });
  parser.on('opentag', ({ name }) => {
    if (open.length > MAX_NESTING) throw nestingError(source, line());
    countPart();
    const element = {
      name: name.slice(name.indexOf(':') + 1),
      attributes,
      text: '',
      children: NO_CHILDREN,
      line: line(),
    };
    attributes = NO_ATTRIBUTES;
    const parent = open[open.length - 1];
    if (parent.children === NO_CHILDREN) parent.children = [element];
    else (parent.children as XmlElement[]).push(element);
    open.push(element);
  });
  parser.on('closetag', ({ name }) => {
    const closed = open.pop();
    if (INLINE.test(name)) addText(closed?.text || ' ');
  });
  parser.write(text.slice(start)).close();
  return document.children[0];
}

export function childrenNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}

/** The outermost elements of that name below `parent`, in the document's order. */
export function descendantsNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  const found: XmlElement[] = [];
  const search = (element: XmlElement): void => {
    if (element.name === name) found.push(element);
    else element.children.forEach(search);
  };
  parent?.children.forEach(search);
  return found;
}

/** The trimmed text of the first child of that name, or else an empty one. */
export function textOf(parent: XmlElement | undefined, name: string): string {
  return parent?.children.find((child) => child.name === name)?.text.trim() ?? '';
}

/** The name of the root, found without parsing. Nothing for text that is not XML. */
export function rootNameOf(text: string): string | undefined {
  const root =
    /^\s*<[?!a-z]/i.test(text) &&
    /<(?:[\w.-]+:)?([a-z][\w.-]*)/i.exec(text.slice(0, 2 ** 16).replace(/<!--.*?(?:-->|$)/gs, ''));
  return root ? root[1] : undefined;
}
