import type { DataDocument, IdTest } from './data-document.js';
import { parseJson } from './parse-json.js';
import { parseYaml } from './parse-yaml.js';

/** Where a scenario names a node. An agent's options are its own. */
export const namesNode: IdTest = (path) => {
  const [last, above] = [String(path.at(-1)), path.at(-2)];
  return (
    (/^(?:id|node|from|to)$/.test(last) || (/^(?:nodes|among)$/.test(String(above)) && /^\d+$/.test(last))) &&
    !path.includes('options')
  );
};

/**
 * Parses YAML or JSON, refusing repeated keys and whatever passes the limits. `source` names the text in errors.
 * An id that would change as a number, such as 007 or 1.10, stays text.
 */
export function parseData(text: string, source: string, isId: IdTest = namesNode): DataDocument {
  return parseJson(text, source, isId) ?? parseYaml(text, source, isId);
}
