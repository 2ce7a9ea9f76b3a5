/**
 * Makes a module count its own instructions. A new global holds the fuel; each straight run of code pays for itself as
 * it starts, and each function and loop traps once the fuel is below 0.
 */

import { extendVector, readUnsigned, SECTION, type Section, signed, sized, unsigned, vector } from './binary.js';
import type { FunctionBody, Instruction } from './read-code.js';

export const FUEL_EXPORT = 'wanet:fuel';

const OP = {
  unreachable: 0x00,
  nop: 0x01,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  globalGet: 0x23,
  globalSet: 0x24,
  const: 0x41,
  lessThan: 0x48,
  subtract: 0x6b,
  shiftRight: 0x76,
};
const [I32, NO_RESULT, MUTABLE, GLOBAL_KIND] = [0x7f, 0x40, 1, 3];

/** Markers that no processor would execute. */
const FREE = new Set([OP.nop, OP.block, OP.loop, OP.else, OP.end]);

/** Besides if, else, loop and end: br, br_if, br_table, return, tail calls, br_on_*, and throwing and catching. */
const BRANCHES = [
  0x0c, 0x0d, 0x0e, 0x0f, 0x12, 0x13, 0x15, 0xd5, 0xd6, 0xfb18, 0xfb19, 0x07, 0x08, 0x09, 0x0a, 0x18, 0x19,
];
const ENDS_RUN = new Set([OP.unreachable, OP.if, OP.else, OP.loop, OP.end, ...BRANCHES]);

/** init, copy and fill, of memories and tables: they also pay one for every four items. */
const BULK = new Set([0xfc08, 0xfc0a, 0xfc0b, 0xfc0c, 0xfc0e, 0xfc11]);

/** `budget` is the fuel that a start function finds. The module imports no global and has an export section. */
export function meter(sections: readonly Section[], bodies: readonly FunctionBody[], budget: number): Section[] {
  const metered = sections.map((section) => ({ ...section }));
  const find = (id: number): Section | undefined => metered.find((section) => section.id === id);
  const exports = find(SECTION.export) as Section;
  const globals = find(SECTION.global) ?? { id: SECTION.global, content: vector([]) };
  if (!metered.includes(globals)) metered.splice(metered.indexOf(exports), 0, globals);

  const fuel = readUnsigned(globals.content, 0).value;
  const newGlobal = (value: number): Uint8Array => Uint8Array.of(I32, MUTABLE, OP.const, ...signed(value), OP.end);
  globals.content = extendVector(globals.content, [newGlobal(budget), newGlobal(0)]);
  exports.content = extendVector(exports.content, [
    Uint8Array.of(...sized(Buffer.from(FUEL_EXPORT)), GLOBAL_KIND, ...unsigned(fuel)),
  ]);
  (find(SECTION.code) as Section).content = vector(bodies.map((body) => sized(meterBody(body, fuel, fuel + 1))));
  return metered;
}

function meterBody({ locals, instructions }: FunctionBody, fuel: number, scratch: number): Uint8Array {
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

  const parts = [locals, Uint8Array.from(check)];
  for (const run of straightRuns(instructions)) {
    const cost = run.filter(({ opcode }) => !FREE.has(opcode)).length;
    if (cost > 0) parts.push(Uint8Array.from(pay([OP.const, ...signed(cost)])));
    for (const { opcode, bytes } of run) {
      if (BULK.has(opcode)) parts.push(Uint8Array.from(payForLength));
      parts.push(bytes);
      if (opcode === OP.loop) parts.push(Uint8Array.from(check));
    }
  }
  return Buffer.concat(parts);
}

function* straightRuns(instructions: readonly Instruction[]): Generator<Instruction[]> {
  let start = 0;
  for (const [place, { opcode }] of instructions.entries()) {
    if (!ENDS_RUN.has(opcode)) continue;
    yield instructions.slice(start, place + 1);
    start = place + 1;
  }
}
