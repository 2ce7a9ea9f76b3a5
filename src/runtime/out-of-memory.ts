import { getHeapStatistics } from 'node:v8';
import { InputError, RunError } from '../errors.js';
import { grouped } from '../files/output/counts.js';
import { describeFullHeap, isHeapFull } from '../heap.js';
import type { Plan } from '../scenario/plan/plan.js';
import { stacksOf } from '../scenario/plan/stacks-of.js';

/** An ideal node's actor and state, measured with room for the collector to work. Tables and queues lie off the heap. */
const HEAP_BYTES_PER_NODE = 3600;

/** V8 ends the process without a word of advice when its heap is full. Each thread has a heap of its own. */
export function requireHeapFor(nodeCount: number, threads: number): void {
  const neededMib = Math.ceil((HEAP_BYTES_PER_NODE * nodeCount) / threads / 2 ** 20);
  const limitMib = getHeapStatistics().heap_size_limit / 2 ** 20;
  if (neededMib <= limitMib) return;
  throw new InputError(
    `${grouped(nodeCount)} nodes need a heap of ${grouped(neededMib)} MiB a thread, and Node allows ${grouped(limitMib)} MiB here. ` +
      `Use more workers, or set the environment variable NODE_OPTIONS=--max-old-space-size=${neededMib}`,
  );
}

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
