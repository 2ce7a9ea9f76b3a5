/**
 * Makes a module count its own instructions. A new global holds the fuel; each straight run of code pays for itself as
 * it starts, and each function and loop traps once the fuel is below 0.
 */

import { ByteReader, extendVector, SECTION, type Section, signed, sized, unsigned, vector } from './binary.js';
import { I32, MUTABLE, NO_RESULT, OP, prefixed } from './instructions.js';
import type { FunctionBody, Instruction } from './read-code.js';

export const FUEL_EXPORT = 'wanet:fuel';

const GLOBAL_KIND = 3;

/** Markers that no processor would execute. */
const FREE = new Set([OP.nop, OP.block, OP.loop, OP.else, OP.end]);

/** br, br_if, br_table, return and tail calls. */
const BRANCHES = [0x0c, 0x0d, 0x0e, 0x0f, 0x12, 0x13];
const ENDS_RUN = new Set([OP.unreachable, OP.if, OP.else, OP.loop, OP.end, ...BRANCHES]);

/** init, copy and fill, of memories and tables: they also pay one for every four items. */
const BULK = new Set([8, 10, 11, 12, 14, 17].map((code) => prefixed(0xfc, code)));

export interface Metered {
  sections: Section[];
  /** Where each body and instruction went, with the code put before it. Offsets are in the code section, and rise. */
  moves: [from: number, to: number][];
}

/** `budget` is the fuel that a start function finds. The module imports no global and has an export section. */
export function meter(sections: readonly Section[], bodies: readonly FunctionBody[], budget: number): Metered {
  const metered = sections.map((section) => ({ ...section }));
  const find = (id: number): Section | undefined => metered.find((section) => section.id === id);
  const exports = find(SECTION.export) as Section;
  const globals = find(SECTION.global) ?? { id: SECTION.global, content: vector([]) };
  if (!metered.includes(globals)) metered.splice(metered.indexOf(exports), 0, globals);

  const fuel = new ByteReader(globals.content).unsigned();
  const newGlobal = (value: number): Uint8Array => Uint8Array.of(I32, MUTABLE, OP.const, ...signed(value), OP.end);
  globals.content = extendVector(globals.content, [newGlobal(budget), newGlobal(0)]);
  exports.content = extendVector(exports.content, [
    Uint8Array.of(...sized(Buffer.from(FUEL_EXPORT)), GLOBAL_KIND, ...unsigned(fuel)),
  ]);

  const moves: Metered['moves'] = [];
  let end = unsigned(bodies.length).length;
  const entries = bodies.map((body) => {
    const { bytes, starts } = meterBody(body, fuel, fuel + 1);
    const entry = sized(Uint8Array.from(bytes));
    end += entry.length;
    for (const [from, start] of starts) moves.push([from, end - bytes.length + start]);
    return entry;
  });
  const code = find(SECTION.code);
  if (code) code.content = vector(entries);
  return { sections: metered, moves };
}

function meterBody(body: FunctionBody, fuel: number, scratch: number): { bytes: number[]; starts: Metered['moves'] } {
  const get = (global: number): number[] => [OP.globalGet, ...unsigned(global)];
  const set = (global: number): number[] => [OP.globalSet, ...unsigned(global)];
  const pay = (amount: number[]): number[] => [...get(fuel), ...amount, OP.subtract, ...set(fuel)];
  const check = [...get(fuel), OP.const, 0, OP.lessThan, OP.if, NO_RESULT, OP.unreachable, OP.end];
  const payForLength = [
    ...set(scratch),
    ...pay([...get(scratch), OP.const, 2, OP.shiftRight]),
    ...check,
    ...get(scratch),
  ];

  const bytes = [...body.locals, ...check];
  const starts: Metered['moves'] = [[body.offset, 0]];
  let followsLoop = false;
  for (const run of straightRuns(body.instructions)) {
    const cost = run.filter(({ opcode }) => !FREE.has(opcode)).length;
    for (const instruction of run) {
      starts.push([instruction.offset, bytes.length]);
      if (followsLoop) bytes.push(...check);
      if (instruction === run[0] && cost > 0) bytes.push(...pay([OP.const, ...signed(cost)]));
      if (BULK.has(instruction.opcode)) bytes.push(...payForLength);
      for (const byte of instruction.bytes) bytes.push(byte);
      followsLoop = instruction.opcode === OP.loop;
    }
  }
  return { bytes, starts };
}

function* straightRuns(instructions: readonly Instruction[]): Generator<Instruction[]> {
  let start = 0;
  for (const [place, { opcode }] of instructions.entries()) {
    if (!ENDS_RUN.has(opcode)) continue;
    yield instructions.slice(start, place + 1);
    start = place + 1;
  }
}
