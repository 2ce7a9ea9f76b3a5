/** What a module's function pointers point to. */

import { ByteReader, SECTION, type Section } from './binary.js';
import { OP, prefixed } from './instructions.js';
import type { Code } from './read-code.js';

/** table.set, and init, copy, grow and fill. */
const TABLE_WRITES = new Set([0x26, ...[12, 14, 15, 17].map((code) => prefixed(0xfc, code))]);
const ACTIVE_IN_FIRST_TABLE = 0;

/** The function at each place of the table. It is empty unless the table is as a linker leaves it, and never changes. */
export function functionTableOf(sections: readonly Section[], { bodies, tables }: Code): Map<number, number> {
  const elements = sections.find(({ id }) => id === SECTION.element);
  const isWritten = bodies.some(({ instructions }) => instructions.some(({ opcode }) => TABLE_WRITES.has(opcode)));
  if (!elements || tables.length !== 1 || isWritten) return new Map();
  const reader = new ByteReader(elements.content);
  if (reader.unsigned() !== 1 || reader.byte() !== ACTIVE_IN_FIRST_TABLE || reader.byte() !== OP.const)
    return new Map();
  const first = reader.signed();
  if (reader.byte() !== OP.end || first < 0 || first > 1) return new Map();
  return new Map(reader.vector(() => reader.unsigned()).map((callee, place) => [first + place, callee]));
}
