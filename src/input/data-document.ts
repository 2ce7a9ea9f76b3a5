export interface DataDocument {
  value: unknown;
  /** The line of the value at `path`, where the text has one. */
  lineOf(path: readonly PropertyKey[]): number | undefined;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
