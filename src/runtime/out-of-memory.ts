import { RunError } from '../errors.js';
import { describeFullHeap, isHeapFull } from '../heap.js';
import type { Plan } from '../scenario/plan/plan.js';
import { stacksOf } from '../scenario/plan/stacks-of.js';

export function checkHeap(plan: Plan): void {
  if (isHeapFull()) throw new RunError(describeOutOfMemory(plan));
}

/** Names all the code of the run. Under a stack a built-in agent may never be asked, so it is left out. */
export function describeOutOfMemory(plan: Plan): string {
  const { agents, faults } = plan;
  const stacks = stacksOf(plan);
  const askedAgents = agents.filter(({ code }) => stacks.length === 0 || code.kind !== 'built-in');
  const names = [
    ...stacks.map(({ reference }) => `the stack ${reference}`),
    ...askedAgents.map(({ reference }) => `the agent ${reference}`),
    ...faults.flatMap(({ spec }) => (spec.type === 'custom' ? `the fault ${spec.module}` : [])),
  ];
  return describeFullHeap(names.join(' and '));
}
