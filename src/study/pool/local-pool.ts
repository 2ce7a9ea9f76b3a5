/**
 * Runs go to processes, not threads. A crash or a full heap then costs one run, and each process has its own address
 * space, which holds only some 13,000 WebAssembly nodes.
 */

import { type ChildProcess, fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { messageOf, RunError } from '../../errors.js';
import type { Plan } from '../../scenario/plan/plan.js';
import { requireWhole } from '../requirements.js';
import { nameOfBuild, THIS_BUILD } from './build.js';
import { type Job, perform, type Runner } from './job.js';
import { MAX_PARALLEL_RUNS } from './limits.js';
import type { RunOutcome } from './outcome.js';

/** Node's other flags, such as --eval and --inspect, are meant for this process alone. */
const INHERITED_FLAG = /^--(?:max[-_]\S+=|disable-wasm-trap-handler)/;

export function checkWorkers(workers = 0): void {
  requireWhole('workers', workers, 0, MAX_PARALLEL_RUNS);
}

/** Processes start when they are first needed, and serve one run after another. */
export function openLocalPool(workers = availableParallelism()): Runner<Job | Plan> {
  if (workers === 0) return { capacity: 1, run: perform, close: async () => {} };
  const all = new Set<RunProcess>();
  const idle: RunProcess[] = [];
  return {
    capacity: workers,
    async run(work, signal) {
      if (signal.aborted) return undefined;
      let child = idle.pop();
      if (!child?.isAlive) child = new RunProcess();
      all.add(child);
      const outcome = await child.run(work, signal);
      // Code that failed may have been cut off anywhere, so its process serves no further run.
      if (outcome && 'measures' in outcome) idle.push(child);
      else await child.kill().then(() => all.delete(child));
      return outcome;
    },
    async close() {
      await Promise.all([...all].map((child) => child.kill()));
    },
  };
}

class RunProcess {
  isAlive = true;
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private answer: ((outcome: RunOutcome | Error) => void) | undefined;

  constructor() {
    this.child = fork(new URL('run-process.js', import.meta.url), [String(process.pid), nameOfBuild(THIS_BUILD)], {
      execArgv: process.execArgv.filter((flag) => INHERITED_FLAG.test(flag)),
      serialization: 'advanced',
      // Standard output is for results, so whatever an agent prints goes to standard error.
      stdio: ['ignore', 2, 2, 'ipc'],
    });
    this.ended = new Promise((resolve) => {
      const end = (outcome: RunOutcome | Error): void => {
        this.isAlive = false;
        this.answer?.(outcome);
        resolve();
      };
      this.child
        .on('message', (outcome: RunOutcome) => this.answer?.(outcome))
        .on('error', (error) => end(new RunError(`cannot start a process for a run: ${messageOf(error)}`)))
        .on('exit', (code, signal) => end({ error: causeOfDeath(code, signal) }));
    });
  }

  async run(work: Job | Plan, signal: AbortSignal): Promise<RunOutcome | undefined> {
    const kill = (): Promise<void> => this.kill();
    signal.addEventListener('abort', kill);
    const outcome = await new Promise<RunOutcome | Error>((resolve) => {
      this.answer = resolve;
      // If the process has died, its exit says why.
      this.child.send?.(work, () => {});
    });
    signal.removeEventListener('abort', kill);
    if (outcome instanceof Error) throw outcome;
    return signal.aborted && 'error' in outcome ? undefined : outcome;
  }

  kill(): Promise<void> {
    this.isAlive = false;
    this.child.kill('SIGKILL');
    return this.ended;
  }
}

function causeOfDeath(code: number | null, signal: string | null): string {
  if (signal === null) return `its process exited with code ${code}`;
  return `its process was ended by ${signal}${['SIGKILL', 'SIGABRT'].includes(signal) ? ', perhaps for lack of memory' : ''}`;
}
