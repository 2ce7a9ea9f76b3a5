import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { folderWith } from '../../support/folder.js';

export const TINY = {
  slots: 40,
  warmupSlots: 10,
  topology: { poisson: { meanNodes: 15 } },
  channel: { fading: { model: 'iid' } },
  routing: { zoneNodes: 6 },
};

export const LAYOUT = 'id,x,y\na,0,0\nb,1,0\nc,0,1.5\nd,2,1\ne,1.2,2.2\n';

export const HANG = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)';

/** Picks the last neighbour. At the start of each run it logs its process, and runs the code in the file `trap`. */
const agentIn = (folder) => `
  import fs from 'node:fs';
  const [log, trap] = ${JSON.stringify(['log', 'trap'].map((name) => join(folder, name)))};
  let hasStarted = false;
  export default {
    name: 'trapped',
    create() {
      if (!hasStarted) {
        hasStarted = true;
        fs.appendFileSync(log, process.pid + '\\n');
        const run = fs.readFileSync(log, 'utf8').split('\\n').length - 1;
        if (fs.existsSync(trap)) new Function('run', fs.readFileSync(trap, 'utf8'))(run);
      }
      return { choose: (view) => view.count - 1 };
    },
  };`;

/** A scenario whose runs can be counted and sabotaged from outside, without changing the study. */
export function workspace(t, files = {}) {
  const routing = { ...TINY.routing, agent: './trapped.js', agentTimeoutSeconds: 600 };
  const folder = folderWith(t, { 'scenario.json': { ...TINY, routing }, log: '', ...files });
  const at = (...names) => join(folder, ...names);
  writeFileSync(at('trapped.js'), agentIn(folder));
  return {
    at,
    file: at('scenario.json'),
    /** The process of each run that has started since the last `setTrap`. */
    started: () => readFileSync(at('log'), 'utf8').split('\n').slice(0, -1).map(Number),
    /** `code` sees `run`, the number of runs started so far. */
    setTrap(code) {
      writeFileSync(at('log'), '');
      if (code) writeFileSync(at('trap'), code);
      else rmSync(at('trap'), { force: true });
    },
  };
}

export function tablesIn(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith('.csv'));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

export function savedRuns(folder) {
  const runs = join(folder, 'runs');
  return existsSync(runs) ? readdirSync(runs).filter((name) => /^\d+-\d+\.json$/.test(name)).length : 0;
}

export async function until(isMet, seconds = 90) {
  const deadline = performance.now() + 1000 * seconds;
  while (!(await isMet())) {
    if (performance.now() > deadline) throw new Error(`still waiting for ${isMet}`);
    await sleep(25);
  }
}

/** A process that has ended but that nobody has waited for counts as gone. */
export function isGone(pid) {
  try {
    process.kill(pid, 0);
    return existsSync('/proc/self') && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return true;
  }
}
