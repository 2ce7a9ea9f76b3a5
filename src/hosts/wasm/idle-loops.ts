/**
 * Finds loops such as `while (!flag);`. A pass through a loop is idle if it reads memory and changes nothing that the next
 * pass can read. The next pass will then be the same, and so will all that follow, until an interrupt changes the memory.
 * A loop such as `while (now() < end);` polls: it is idle in the same way, until the clock or a register moves on.
 */

import { ByteReader } from './binary.js';
import { OP, prefixed } from './instructions.js';
import type { FunctionBody, Instruction } from './read-code.js';

export interface IdleLoop {
  start: Instruction;
  inside: Instruction[];
  /** After any of these, a pass is not idle. */
  changes: Instruction[];
  /** Those, and whatever might not return. */
  endsTrial: Set<Instruction>;
  polls: boolean;
}

export interface KnownFunctions {
  importCount: number;
  /** Those whose effects do not count. */
  harmless: readonly number[];
  /** The imports that read the clock or a register. Left out, such a read is a change, as is a call through a pointer. */
  polled?: readonly number[];
  table: ReadonlyMap<number, number>;
}

export interface IdleLoops {
  byBody: IdleLoop[][];
  /** The function pointers whose call changes nothing, and returns. */
  idlePointers: Set<number>;
}

/** What an instruction or a function may do, as bits. */
const [HAS_EFFECT, POLLS, MAY_NOT_RETURN] = [1, 2, 4];

/** The most that is true of some path to an instruction. */
const [CHANGES, UNCHANGED, ONLY_READS] = [0, 1, 2];

export const OPENERS = [OP.block, OP.loop, OP.if];
const isLoad = (opcode: number): boolean => opcode >= 0x28 && opcode <= 0x35;
const isArithmetic = (opcode: number): boolean =>
  (opcode >= OP.const && opcode <= 0xc4) || (opcode >= prefixed(0xfc, 0) && opcode <= prefixed(0xfc, 7));
const isCall = (opcode: number): boolean => opcode === OP.call || opcode === OP.callIndirect;
const isControl = (opcode: number): boolean => opcode <= OP.return;
/** drop, select, the locals and global.get. */
const isOnValues = (opcode: number): boolean => opcode >= 0x1a && opcode <= OP.globalGet;
const setsLocal = ({ opcode }: Instruction): boolean => opcode === OP.localSet || opcode === OP.localTee;
const indexIn = ({ bytes }: Instruction): number => new ByteReader(bytes, 1).unsigned();

/** The loops that have an idle path. Where it calls through a pointer, only the run can tell whether a pass was idle. */
export function idleLoopsOf(bodies: readonly FunctionBody[], functions: KnownFunctions): IdleLoops {
  const { ofFunction, ofInstruction } = traitReader(bodies, functions);
  const pointers = functions.polled ? [...functions.table] : [];
  const idlePointers = new Set(pointers.flatMap(([place, callee]) => (ofFunction(callee) & ~POLLS ? [] : [place])));
  const traitsOf = (one: Instruction): number =>
    one.opcode === OP.callIndirect && idlePointers.size > 0 ? POLLS : ofInstruction(one);
  const byBody = bodies.map(({ instructions }) =>
    loopsIn(instructions).flatMap(([start, ...inside]) => {
      const having = (trait: number): Instruction[] => inside.filter((one) => traitsOf(one) & trait);
      const carried = carriedLocals(inside);
      const changes = [...having(HAS_EFFECT), ...inside.filter((one) => setsLocal(one) && carried.has(indexIn(one)))];
      if (!hasIdlePath(inside, new Set(changes))) return [];
      const endsTrial = new Set([
        ...changes,
        ...having(MAY_NOT_RETURN),
        ...inside.filter(({ opcode }) => opcode === OP.return),
      ]);
      return [{ start, inside, changes, endsTrial, polls: having(POLLS).length > 0 }];
    }),
  );
  return { byBody, idlePointers };
}

function traitReader(
  bodies: readonly FunctionBody[],
  { importCount, harmless, polled = [] }: KnownFunctions,
): { ofFunction(callee: number): number; ofInstruction(instruction: Instruction): number } {
  const known = new Map(harmless.map((callee) => [callee, 0]));
  for (const callee of polled) known.set(callee, POLLS);
  const ofFunction = (callee: number): number => {
    if (callee >= importCount && !known.has(callee)) {
      // So a recursion counts as an effect.
      known.set(callee, HAS_EFFECT);
      const traits = bodies[callee - importCount].instructions.reduce((all, one) => all | ofInstruction(one), 0);
      // A delay lets time pass.
      known.set(callee, traits & POLLS && traits & MAY_NOT_RETURN ? HAS_EFFECT : traits);
    }
    return known.get(callee) ?? HAS_EFFECT;
  };
  const ofInstruction = (instruction: Instruction): number => {
    const { opcode } = instruction;
    if (opcode === OP.call) return ofFunction(indexIn(instruction));
    if (opcode === OP.loop || opcode === OP.unreachable) return MAY_NOT_RETURN;
    const onlyReads = isControl(opcode) || isOnValues(opcode) || isLoad(opcode) || opcode === OP.memorySize;
    return onlyReads || isArithmetic(opcode) ? 0 : HAS_EFFECT;
  };
  return { ofFunction, ofInstruction };
}

/** Each from its `loop` up to, but without, its `end`. */
function loopsIn(instructions: readonly Instruction[]): Instruction[][] {
  const loops: Instruction[][] = [];
  const open: number[] = [];
  for (const [place, { opcode }] of instructions.entries()) {
    if (OPENERS.includes(opcode)) open.push(place);
    const start = opcode === OP.end ? open.pop() : undefined;
    if (start !== undefined && instructions[start].opcode === OP.loop) loops.push(instructions.slice(start, place));
  }
  return loops;
}

/** The locals that a pass may read before it has set them. */
function carriedLocals(inside: readonly Instruction[]): Set<number> {
  const carried = new Set<number>();
  const setInBlocks = [new Set<number>()];
  for (const instruction of inside) {
    const { opcode } = instruction;
    if (opcode === OP.end || opcode === OP.else) setInBlocks.pop();
    if (OPENERS.includes(opcode) || opcode === OP.else) setInBlocks.push(new Set());
    if (setsLocal(instruction)) setInBlocks.at(-1)?.add(indexIn(instruction));
    if (opcode !== OP.localGet) continue;
    const local = indexIn(instruction);
    if (!setInBlocks.some((locals) => locals.has(local))) carried.add(local);
  }
  return carried;
}

function hasIdlePath(inside: readonly Instruction[], changes: ReadonlySet<Instruction>): boolean {
  /** `branched` is the best path to the label, and `skipped` the one that does not enter an `if`. */
  const labels = [{ isLoop: true, branched: CHANGES, skipped: CHANGES }];
  let path = UNCHANGED;
  for (const instruction of inside) {
    const { opcode } = instruction;
    for (const depth of targetsOf(instruction)) {
      const label = labels.at(-1 - depth);
      if (label) label.branched = Math.max(label.branched, path);
    }
    const label = labels[labels.length - 1];
    if (OPENERS.includes(opcode)) {
      labels.push({ isLoop: opcode === OP.loop, branched: CHANGES, skipped: opcode === OP.if ? path : CHANGES });
    } else if (opcode === OP.else) {
      [label.branched, path, label.skipped] = [Math.max(label.branched, path), label.skipped, CHANGES];
    } else if (opcode === OP.end) {
      labels.pop();
      if (!label.isLoop) path = Math.max(path, label.branched, label.skipped);
    } else if (changes.has(instruction) || [OP.unreachable, OP.br, OP.brTable, OP.return].includes(opcode)) {
      path = CHANGES;
    } else if (path === UNCHANGED && (isLoad(opcode) || isCall(opcode))) path = ONLY_READS;
  }
  return labels[0].branched === ONLY_READS;
}

export function targetsOf({ opcode, bytes }: Instruction): number[] {
  if (opcode < OP.br || opcode > OP.brTable) return [];
  const reader = new ByteReader(bytes, 1);
  return [...(opcode === OP.brTable ? reader.vector(() => reader.unsigned()) : []), reader.unsigned()];
}
