/**
 * Finds loops such as `while (!flag);`. A pass through a loop is idle if it reads memory and changes nothing that the next
 * pass can read. The next pass will then be the same, and so will all that follow, until an interrupt changes the memory.
 */

import { ByteReader } from './binary.js';
import { OP, prefixed } from './instructions.js';
import type { FunctionBody, Instruction } from './read-code.js';

export interface IdleLoop {
  start: Instruction;
  /** After any of these, a pass is not idle. */
  changes: Instruction[];
}

/** Whether a call of the function with this index changes nothing. */
type IsPure = (callee: number) => boolean;

/** The most that is true of some path to an instruction. */
const [CHANGES, UNCHANGED, ONLY_READS] = [0, 1, 2];

const OPENERS = [OP.block, OP.loop, OP.if];
const isLoad = (opcode: number): boolean => opcode >= 0x28 && opcode <= 0x35;
const isArithmetic = (opcode: number): boolean =>
  (opcode >= OP.const && opcode <= 0xc4) || (opcode >= prefixed(0xfc, 0) && opcode <= prefixed(0xfc, 7));
const isControl = (opcode: number): boolean => opcode <= OP.return;
/** drop, select, the locals and global.get. */
const isOnValues = (opcode: number): boolean => opcode >= 0x1a && opcode <= OP.globalGet;
const setsLocal = ({ opcode }: Instruction): boolean => opcode === OP.localSet || opcode === OP.localTee;
const indexIn = ({ bytes }: Instruction): number => new ByteReader(bytes, 1).unsigned();

/** For each body, its loops that have an idle path. `harmless` are functions whose effects do not count. */
export function idleLoopsOf(
  bodies: readonly FunctionBody[],
  importCount: number,
  harmless: readonly number[],
): IdleLoop[][] {
  const known = new Map(harmless.map((callee) => [callee, true]));
  const isPure: IsPure = (callee) => {
    if (callee >= importCount && !known.has(callee)) {
      known.set(callee, false);
      const { instructions } = bodies[callee - importCount];
      known.set(callee, !instructions.some((instruction) => hasEffect(instruction, isPure)));
    }
    return known.get(callee) ?? false;
  };
  return bodies.map(({ instructions }) =>
    loopsIn(instructions).flatMap(([start, ...inside]) => {
      const carried = carriedLocals(inside);
      const changes = inside.filter((one) => (setsLocal(one) ? carried.has(indexIn(one)) : hasEffect(one, isPure)));
      return hasIdlePath(inside, new Set(changes)) ? [{ start, changes }] : [];
    }),
  );
}

function hasEffect(instruction: Instruction, isPure: IsPure): boolean {
  const { opcode } = instruction;
  if (opcode === OP.call) return !isPure(indexIn(instruction));
  return !(
    isControl(opcode) ||
    isOnValues(opcode) ||
    isLoad(opcode) ||
    isArithmetic(opcode) ||
    opcode === OP.memorySize
  );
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
    } else if (path === UNCHANGED && (isLoad(opcode) || opcode === OP.call)) path = ONLY_READS;
  }
  return labels[0].branched === ONLY_READS;
}

function targetsOf({ opcode, bytes }: Instruction): number[] {
  if (opcode < OP.br || opcode > OP.brTable) return [];
  const reader = new ByteReader(bytes, 1);
  return [...(opcode === OP.brTable ? reader.vector(() => reader.unsigned()) : []), reader.unsigned()];
}
