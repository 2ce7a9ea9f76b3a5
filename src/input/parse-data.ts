import { parseJson } from './parse-json.js';
import { parseYaml } from './parse-yaml.js';

export interface DataDocument {
  value: unknown;
  /** The line of the value at `path`, where the text has one. */
  lineOf(path: readonly PropertyKey[]): number | undefined;
}

/** Parses YAML or JSON, refusing repeated keys and whatever passes the limits. `source` names the text in errors. */
export function parseData(text: string, source: string): DataDocument {
  return parseJson(text, source) ?? parseYaml(text, source);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
