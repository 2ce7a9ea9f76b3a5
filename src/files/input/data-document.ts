export interface DataDocument {
  value: unknown;
  /** The line of the value at `path`, where the text has one. */
  lineOf(path: readonly PropertyKey[]): number | undefined;
}

/** Whether the value at a path is a node's id. */
export type IdTest = (path: readonly PropertyKey[]) => boolean;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
