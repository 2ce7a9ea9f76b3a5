import type { DataDocument } from './data-document.js';
import { parseJson } from './parse-json.js';
import { parseYaml } from './parse-yaml.js';

/** Parses YAML or JSON, refusing repeated keys and whatever passes the limits. `source` names the text in errors. */
export function parseData(text: string, source: string): DataDocument {
  return parseJson(text, source) ?? parseYaml(text, source);
}
