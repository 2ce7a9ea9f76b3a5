/** When the main thread's heap is full, V8 aborts the process. So a run ends itself while there is still room to. */

import { getHeapSpaceStatistics, getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { CoarseClock } from './coarse-clock.js';

const MIB = 2 ** 20;
const LOOK_EVERY_MILLISECONDS = 2;
/** Shares of the limit: where garbage is collected to see what is left, and how much may be left. */
const SUSPECT_SHARE = 0.92;
const FULL_SHARE = 0.88;
/** V8's limit includes the young generation, which takes at most this, by Node's version. */
const YOUNG_BYTES = (Number.parseInt(process.versions.node, 10) < 23 ? 48 : 192) * MIB;

type Collector = (options?: { type: 'minor' }) => void;

const limitBytes = oldLimitBytes();
const clock = new CoarseClock();
let nextLookMs = 0;
let collector: Collector | undefined;

/** Cheap enough to ask in every slot, and at every call of a user's code. */
export function isHeapFull(): boolean {
  const nowMs = clock.nowMs();
  if (nowMs < nextLookMs) return false;
  nextLookMs = nowMs + LOOK_EVERY_MILLISECONDS;
  for (const kind of ['young', 'all'] as const) {
    if (usedShare() < SUSPECT_SHARE) return false;
    collectGarbage(kind);
  }
  return usedShare() > FULL_SHARE;
}

export function describeFullHeap(runningCode: string): string {
  const limitMib = Math.round(limitBytes / MIB);
  return (
    `memory ran out while running ${runningCode}: a thread's heap of ${limitMib} MiB is full. ` +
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

/** Young objects count too, since they may all grow old at once. So does the waste at the ends of old pages. */
function usedShare(): number {
  const takenBytes = getHeapSpaceStatistics().map((space) =>
    space.space_name === 'old_space' ? space.space_size - space.space_available_size : space.space_used_size,
  );
  return takenBytes.reduce((sum, bytes) => sum + bytes) / limitBytes;
}

function collectGarbage(kind: 'young' | 'all'): void {
  if (!collector) {
    setFlagsFromString('--expose-gc');
    collector = runInNewContext('gc') as Collector;
  }
  if (kind === 'young') collector({ type: 'minor' });
  else collector();
}
