import { RunError } from '../errors.js';
import { describeFullHeap, isHeapFull } from '../heap.js';
import type { Plan } from '../scenario/plan/plan.js';

export function checkHeap(plan: Plan): void {
  if (isHeapFull()) throw new RunError(describeOutOfMemory(plan));
}

/** Names all the code of the run. On a packet radio a built-in agent may never be asked, so it is left out. */
export function describeOutOfMemory({ packet, agents, faults }: Plan): string {
  const askedAgents = agents.filter(({ code }) => !packet || code.kind !== 'built-in');
  const names = [
    ...(packet?.stacks ?? []).map(({ reference }) => `the stack ${reference}`),
    ...askedAgents.map(({ reference }) => `the agent ${reference}`),
    ...faults.flatMap(({ spec }) => (spec.type === 'custom' ? `the fault ${spec.module}` : [])),
  ];
  return describeFullHeap(names.join(' and '));
}
