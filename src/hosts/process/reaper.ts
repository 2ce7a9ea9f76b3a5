/**
 * A process that outlives wanet by a moment. It reads lines of +PID and -PID, and when its input ends, because wanet
 * was killed or a thread was terminated, it kills the programs that are still listed.
 */

import { createInterface } from 'node:readline';
import { killGroup } from './kill-group.js';

const running = new Set<number>();
for await (const line of createInterface({ input: process.stdin })) {
  const pid = Number(line);
  if (pid > 1) running.add(pid);
  else running.delete(-pid);
}
for (const pid of running) killGroup(pid);
