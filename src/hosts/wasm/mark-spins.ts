/** Makes a loop call an export after each idle pass, so that the host can let an interrupt in. */

import {
  ByteReader,
  customPayload,
  extendVector,
  joinSections,
  SECTION,
  type Section,
  signed,
  sized,
  splitSections,
  unsigned,
  vector,
} from './binary.js';
import { functionTableOf } from './function-table.js';
import { type IdleLoop, idleLoopsOf } from './idle-loops.js';
import { I32, MUTABLE, NO_RESULT, OP } from './instructions.js';
import { isDebugSection, linesSection, movedRows, readLines } from './line-table.js';
import type { Metered } from './meter.js';
import { type Instruction, readCode } from './read-code.js';
import { type PointerGuard, pointerGuard, trialPasses } from './trial-passes.js';

type Bytes = Uint8Array<ArrayBuffer>;

/** LLVM lets a function that calls nothing keep so many bytes below the stack pointer. */
const RED_ZONE_BYTES = 128;
/** These either end the run or change nothing. */
const SANITIZER_CHECK = /^__(asan_load|ubsan_handle)/;
const FUNCTION_NAMES = 1;

export interface SpinNames {
  /** The export to call after an idle pass. Its argument is 1 if the loop has done nothing since its last call. */
  idle: string;
  /** For loops that poll: the imports that read the clock or a register, and the export that leads trial passes. */
  polling?: { reads: readonly string[]; trial: string };
}

/** Undefined if no loop can be idle. */
export function markSpins(module: Bytes, names: SpinNames): Bytes | undefined {
  const original = splitSections(module);
  const sections = original.filter((section) => !isDebugSection(section));
  const [exports, globals, code] = [SECTION.export, SECTION.global, SECTION.code].map((id) =>
    sections.find((section) => section.id === id),
  );
  const callee = exports && exportedIndex(exports, names.idle);
  if (!exports || callee === undefined || !globals || !code) return undefined;
  const parsed = readCode(sections);
  const { bodies } = parsed;
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(module)).map(({ name }) => name);
  const trial = names.polling && exportedIndex(exports, names.polling.trial);
  const polled = trial === undefined ? undefined : names.polling?.reads.map((name) => imports.indexOf(name));
  const harmless = functionsNamed(sections, SANITIZER_CHECK);
  const table = functionTableOf(sections, parsed);
  const { byBody, idlePointers } = idleLoopsOf(bodies, { importCount: imports.length, harmless, polled, table });
  const loops = byBody.flat();
  if (loops.length === 0) return undefined;

  const reader = new ByteReader(globals.content);
  const state = reader.unsigned();
  // The linker puts the stack pointer first.
  const hasStack = state > 0 && reader.byte() === I32 && reader.byte() === MUTABLE;
  const guard = pointerGuard(idlePointers, state + 1);
  const { before, after } = additions(loops, { state, callee, trial, hasStack, guard });
  const newGlobal = Uint8Array.of(I32, MUTABLE, OP.const, 0, OP.end);
  globals.content = extendVector(globals.content, [newGlobal, newGlobal]);

  const moves: Metered['moves'] = [];
  let end = unsigned(bodies.length).length;
  const entries = bodies.map(({ offset, locals, instructions }) => {
    const bytes = [...locals];
    const starts = [[offset, 0]];
    for (const instruction of instructions) {
      starts.push([instruction.offset, bytes.length]);
      for (const part of [before.get(instruction), instruction.bytes, after.get(instruction)])
        for (const byte of part ?? []) bytes.push(byte);
    }
    const entry = sized(Uint8Array.from(bytes));
    end += entry.length;
    for (const [from, start] of starts) moves.push([from, end - bytes.length + start]);
    return entry;
  });
  code.content = vector(entries);
  return joinSections(module, [...sections, linesSection(movedRows(readLines(original), moves))]);
}

function exportedIndex({ content }: Section, wanted: string): number | undefined {
  const reader = new ByteReader(content);
  const entries = reader.vector(() => ({ name: reader.sized(), kind: reader.byte(), index: reader.unsigned() }));
  return entries.find(({ name, kind }) => kind === 0 && Buffer.from(name).toString() === wanted)?.index;
}

function functionsNamed(sections: readonly Section[], pattern: RegExp): number[] {
  const parts = new ByteReader(customPayload(sections, 'name') ?? new Uint8Array());
  while (!parts.isDone) {
    const [id, reader] = [parts.byte(), new ByteReader(parts.sized())];
    if (id !== FUNCTION_NAMES) continue;
    const names = reader.vector(() => ({ index: reader.unsigned(), name: Buffer.from(reader.sized()).toString() }));
    return names.filter(({ name }) => pattern.test(name)).map(({ index }) => index);
  }
  return [];
}

type Additions = Record<'before' | 'after', Map<Instruction, number[]>>;

interface Marking {
  state: number;
  callee: number;
  trial?: number;
  hasStack: boolean;
  guard: PointerGuard;
}

/** The global `state` is 2n in an idle pass of loop n, 2n + 1 if the pass before was idle too, and otherwise 0. */
function additions(loops: readonly IdleLoop[], { state, callee, trial, hasStack, guard }: Marking): Additions {
  const get = [OP.globalGet, ...unsigned(state)];
  const set = (value: number): number[] => [OP.const, ...signed(value), OP.globalSet, ...unsigned(state)];
  const moveStack = (operation: number): number[] =>
    hasStack ? [OP.globalGet, 0, OP.const, ...signed(RED_ZONE_BYTES), operation, OP.globalSet, 0] : [];
  const [before, after]: Additions['before'][] = [new Map(), new Map()];
  for (const [place, loop] of loops.entries()) {
    const { start, inside, changes, polls } = loop;
    const trials = polls ? trialPasses(loop, trial as number, state, guard) : [];
    const call = [...get, OP.const, 1, OP.and, ...trials, ...moveStack(OP.subtract), OP.call, ...unsigned(callee)];
    const number = place + 1;
    const wasIdle = [...get, OP.const, 1, OP.shiftRight, OP.const, ...signed(number), OP.equal];
    before.set(start, set(0));
    after.set(start, [
      ...[...wasIdle, OP.if, NO_RESULT, ...call, ...moveStack(OP.add), ...set(2 * number + 1)],
      ...[OP.else, ...set(2 * number), OP.end],
    ]);
    for (const change of changes) after.set(change, set(0));
    for (const one of inside)
      if (one.opcode === OP.callIndirect && !changes.includes(one)) before.set(one, guard(set(0)));
  }
  return { before, after };
}
