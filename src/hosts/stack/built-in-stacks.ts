import aodv from '../../../agents/aodv.js';
import collect from '../../../agents/collect.js';
import flood from '../../../agents/flood.js';
import geographic from '../../../agents/geographic.js';
import type { Stack } from '../../contracts/stack/stack.js';
import { withBroadcasts } from '../../contracts/toolkit/with-broadcasts.js';

const stacks: Stack[] = [...[geographic, collect, aodv].map((stack) => withBroadcasts(stack, flood)), flood];

export const BUILT_IN_STACKS: ReadonlyMap<string, Stack> = new Map(stacks.map((stack) => [stack.name, stack]));
