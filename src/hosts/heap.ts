/** When the main thread's heap is full, V8 aborts the process. So a run ends itself while there is still room to. */

import { getHeapSpaceStatistics, getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { grouped } from '../output/counts.js';

const MIB = 2 ** 20;
const LOOK_EVERY_MILLISECONDS = 2;
/** Shares of the limit: where garbage is collected to see what is left, and how much may be left. */
const SUSPECT_SHARE = 0.92;
const FULL_SHARE = 0.88;
/** V8's limit includes the young generation, which takes at most this, by Node's version. */
const YOUNG_BYTES = (Number.parseInt(process.versions.node, 10) < 23 ? 48 : 192) * MIB;

const limitBytes = oldLimitBytes();
let nextLookMs = 0;

/** Cheap enough to ask in every slot, and at every call of a user's code. */
export function isHeapFull(): boolean {
  const nowMs = performance.now();
  if (nowMs < nextLookMs) return false;
  nextLookMs = nowMs + LOOK_EVERY_MILLISECONDS;
  if (oldBytes() < SUSPECT_SHARE * limitBytes) return false;
  collectGarbage();
  return oldBytes() > FULL_SHARE * limitBytes;
}

export function describeFullHeap(runningCode: string): string {
  const limitMib = Math.round(limitBytes / MIB);
  return (
    `memory ran out while running ${runningCode}: a thread's heap of ${grouped(limitMib)} MiB is full. ` +
    'Look for a list, map or queue that only grows, in any code of the run. If the run needs more, set the ' +
    `environment variable NODE_OPTIONS=--max-old-space-size=${2 * limitMib}`
  );
}

/** What objects that live long may take. The last flag counts. */
function oldLimitBytes(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const givenBytes = MIB * Number([...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1]);
  const wholeBytes = getHeapStatistics().heap_size_limit;
  return givenBytes > 0 && givenBytes < wholeBytes ? givenBytes : Math.max(wholeBytes - YOUNG_BYTES, 0.75 * wholeBytes);
}

function oldBytes(): number {
  const spaces = getHeapSpaceStatistics().filter((space) => space.space_name !== 'new_space');
  return spaces.reduce((sum, space) => sum + space.space_used_size, 0);
}

function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
}
