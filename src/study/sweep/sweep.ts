import { openRunner, type RunnerOptions } from '../open-runner.js';
import type { Runner } from '../pool/job.js';
import { checkWorkers } from '../pool/local-pool.js';
import type { RunOutcome } from '../pool/outcome.js';
import { type Design, type DesignOptions, designStudy, type ScenarioSource } from './design.js';
import { doubtsIn } from './doubts.js';
import { SweepFolder } from './folder.js';
import { gridOf } from './grid.js';
import { measuresIn, noOutcomes, type Outcomes, wantedKeys } from './replications.js';
import { resultOf, resultWarnings, type SweepFailure, type SweepResult } from './result.js';
import { checkShard, isInShard, type SweepShard } from './shard.js';
import { type RunKey, seedOf } from './study.js';
import { claimFolder } from './study-file.js';

export interface SweepOptions extends DesignOptions, RunnerOptions {
  /** Saves each run and the tables there, and skips the runs that it already holds. Left out: nothing is saved. */
  outDir?: string;
  /** Keeps the runs that another build of wanet has saved in `outDir`, which is otherwise refused. */
  mixBuilds?: boolean;
  /** Does only this part of the runs. */
  shard?: SweepShard;
  /** Called before the first run and after each. With a precision, the total may grow. */
  onProgress?(runsDone: number, totalRuns: number): void;
  onFailure?(failure: SweepFailure): void;
}

interface Store {
  outcomes: Outcomes;
  save(key: RunKey, outcome: RunOutcome): void;
  publish(): SweepResult;
}

/**
 * Runs every grid point on the same seeds. A run that fails is listed in `failures`. If `signal` aborts, the finished
 * runs come back and the others count as `missing`; while the grid is still being checked, the promise rejects.
 */
export async function sweep(scenario: ScenarioSource, options: SweepOptions = {}): Promise<SweepResult> {
  if (options.shard) checkShard(options.shard);
  checkWorkers(options.workers);
  const design = await designStudy(scenario, options);
  const runner = await openRunner(options);
  try {
    const store = openStore(design, options);
    for (const warning of design.warnings) options.onWarning?.(warning);
    try {
      await runStages(design, store, runner, options);
    } catch (error) {
      store.publish();
      throw error;
    }
    const result = store.publish();
    for (const warning of resultWarnings(result)) options.onWarning?.(warning);
    for (const doubt of doubtsIn(design.study, store.outcomes)) options.onWarning?.(doubt);
    const spare = store.outcomes.flat().filter(measuresIn).length - result.runs.length;
    if (spare > 0)
      options.onWarning?.(`the tables leave out ${spare} of the saved runs: ask for more runs to get them back`);
    return result;
  } finally {
    await runner.close();
  }
}

function openStore({ study }: Design, { outDir, mixBuilds, onWarning }: SweepOptions): Store {
  if (outDir !== undefined) return new SweepFolder(outDir, claimFolder(outDir, study, mixBuilds), onWarning);
  const outcomes = noOutcomes(study);
  return {
    outcomes,
    save({ point, replication }, outcome) {
      outcomes[point][replication] = outcome;
    },
    publish: () => resultOf(study, outcomes),
  };
}

/** Without a precision there is one stage. Each run gets one try for each call. */
async function runStages(design: Design, store: Store, runner: Runner, options: SweepOptions): Promise<void> {
  const { study, points } = design;
  const { shard, signal, allowExec } = options;
  const grid = gridOf(study.vary);
  const failed = new Set<string>();
  const nameOf = ({ point, replication }: RunKey): string => `${study.id}-${point}-${replication}`;
  while (!signal?.aborted) {
    const own = wantedKeys(study, store.outcomes).filter((key) => !shard || isInShard(study, key, shard));
    const open = own.filter(
      (key) => !measuresIn(store.outcomes[key.point][key.replication]) && !failed.has(nameOf(key)),
    );
    let done = own.length - open.length;
    options.onProgress?.(done, own.length);
    if (open.length === 0) return;
    await inLanes(open, runner.capacity, signal, async (key, stop) => {
      const { scenario, inputs } = points[key.point];
      const seed = seedOf(study, key.replication);
      const outcome = await runner.run({ name: nameOf(key), scenario: { ...scenario, seed }, inputs, allowExec }, stop);
      if (!outcome) return;
      store.save(key, outcome);
      if ('error' in outcome) {
        failed.add(nameOf(key));
        options.onFailure?.({ values: grid[key.point], seed, error: outcome.error });
      }
      options.onProgress?.(++done, own.length);
    });
  }
}

/** Works on `lanes` items at a time. An error stops the other lanes, and is thrown once they have ended. */
async function inLanes<Item>(
  items: Item[],
  lanes: number,
  signal: AbortSignal | undefined,
  work: (item: Item, stop: AbortSignal) => Promise<void>,
): Promise<void> {
  const failure = new AbortController();
  const waiting = items.values();
  const lane = async (): Promise<void> => {
    const stop = AbortSignal.any(signal ? [signal, failure.signal] : [failure.signal]);
    for (const item of waiting) {
      if (stop.aborted) return;
      await work(item, stop).catch((error) => failure.abort(error));
    }
  };
  await Promise.all(Array.from({ length: Math.min(lanes, items.length) }, lane));
  failure.signal.throwIfAborted();
}
