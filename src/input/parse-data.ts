import { isNode, LineCounter, parseDocument } from 'yaml';
import { InputError } from '../errors.js';

export interface DataDocument {
  value: unknown;
  /** The line of the value at `path`, where the text has one. */
  lineOf(path: readonly PropertyKey[]): number | undefined;
}

/** Parses YAML or JSON. `source` names the text in errors. */
export function parseData(text: string, source: string): DataDocument {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const [error] = document.errors;
  if (error) throw new InputError(`${source}:${lineCounter.linePos(error.pos[0]).line}: ${error.message}`);
  return {
    value: document.toJS(),
    lineOf: (path) => {
      const node = document.getIn(path, true);
      return isNode(node) && node.range ? lineCounter.linePos(node.range[0]).line : undefined;
    },
  };
}
