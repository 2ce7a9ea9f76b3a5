import { checkSize, countError, MAX_DOCUMENT_BYTES, MAX_XML_ELEMENTS } from './limits.js';
import { walkXml } from './walk-xml.js';

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string>;
  /** Its own text, without that of its children. Only a paragraph holds theirs too. */
  text: string;
  children: readonly XmlElement[];
  line: number;
}

/** Most elements have no children, and share this. */
const NO_CHILDREN: readonly XmlElement[] = Object.freeze([]);
/** The marks inside an OpenDocument paragraph. */
const INLINE = /^text:(?:span|a|s|tab|line-break)$/;

/** The root element. Documents that share a `count` share the limit. */
export function parseXml(text: string, source: string, count = { elements: 0 }): XmlElement {
  checkSize(text, MAX_DOCUMENT_BYTES, source, 'XML');
  const document: XmlElement = { name: '', attributes: {}, text: '', children: NO_CHILDREN, line: 1 };
  const open = [document];
  const addText = (content: string): void => {
    open[open.length - 1].text += content;
  };
  walkXml([text], source, {
    text: addText,
    open(name, attributes, line) {
      if (++count.elements > MAX_XML_ELEMENTS) throw countError(source, MAX_XML_ELEMENTS, 'elements', 'XML');
      const element = { name, attributes, text: '', children: NO_CHILDREN, line };
      const parent = open[open.length - 1];
      if (parent.children === NO_CHILDREN) parent.children = [element];
      else (parent.children as XmlElement[]).push(element);
      open.push(element);
    },
    close(prefixedName) {
      const closed = open.pop();
      if (INLINE.test(prefixedName)) addText(closed?.text || ' ');
    },
  });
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
