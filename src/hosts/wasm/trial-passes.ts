/** A copy of an idle loop that leaves before any change. The host can so try a pass at a later time, to no effect. */

import { unsigned } from './binary.js';
import { type IdleLoop, OPENERS, targetsOf } from './idle-loops.js';
import { NO_RESULT, OP } from './instructions.js';

/** As TRIAL in stack/spin-steps.ts. */
const [BEGINS, WAS_IDLE, WAS_BUSY] = [0, 1, 2];

/** Code for just before a call through a pointer. It runs `otherwise`, inside one block, unless the callee is idle. */
export type PointerGuard = (otherwise: number[]) => number[];

/** The guard keeps the pointer in the global `scratch`. */
export function pointerGuard(idlePointers: ReadonlySet<number>, scratch: number): PointerGuard {
  const depths = Array.from({ length: Math.max(0, ...idlePointers) + 1 }, (_, place) =>
    Number(idlePointers.has(place)),
  );
  const get = [OP.globalGet, ...unsigned(scratch)];
  return (otherwise) => [
    ...[OP.globalSet, ...unsigned(scratch), OP.block, NO_RESULT, OP.block, NO_RESULT],
    ...[...get, OP.brTable, ...unsigned(depths.length), ...depths, 0, OP.end, ...otherwise, OP.end, ...get],
  ];
}

/** Tries passes for as long as `callee`, which is told each outcome, asks for another. It overwrites the global `scratch`. */
export function trialPasses(loop: IdleLoop, callee: number, scratch: number, guard: PointerGuard): number[] {
  const note = (outcome: number): number[] => [OP.const, outcome, OP.globalSet, ...unsigned(scratch)];
  return [
    ...[...note(BEGINS), OP.loop, NO_RESULT],
    ...[OP.globalGet, ...unsigned(scratch), OP.call, ...unsigned(callee), OP.if, NO_RESULT, ...note(WAS_BUSY)],
    ...[OP.block, NO_RESULT, OP.block, NO_RESULT, ...copyOf(loop, guard), OP.br, 1, OP.end, ...note(WAS_IDLE), OP.end],
    ...[OP.br, 1, OP.end, OP.end],
  ];
}

/** It stands in two blocks: the inner one's end is the loop's next pass, and the outer one's is every other way out. */
function copyOf({ inside, endsTrial }: IdleLoop, guard: PointerGuard): number[] {
  let depth = 0;
  return inside.flatMap((instruction) => {
    const { opcode, bytes } = instruction;
    const leave = [OP.br, ...unsigned(depth + 1)];
    const targets = targetsOf(instruction).map((target) => unsigned(Math.min(target, depth + 1)));
    if (targets.length > 0)
      return [opcode, ...(opcode === OP.brTable ? unsigned(targets.length - 1) : []), ...targets.flat()];
    if (opcode === OP.callIndirect && !endsTrial.has(instruction))
      return [...guard([OP.br, ...unsigned(depth + 2)]), ...bytes];
    if (OPENERS.includes(opcode)) depth++;
    if (opcode === OP.end) depth--;
    return [...(endsTrial.has(instruction) ? leave : []), ...bytes];
  });
}
