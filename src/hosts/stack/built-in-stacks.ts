import type { Stack } from '../../routing/stack.js';

const stacks: Stack[] = [];

export const BUILT_IN_STACKS: ReadonlyMap<string, Stack> = new Map(stacks.map((stack) => [stack.name, stack]));
