import { availableParallelism } from 'node:os';
import { InputError, RunError } from '../errors.js';
import { nameOfBuild, THIS_BUILD } from '../study/pool/build.js';
import { checkWorkers } from '../study/pool/local-pool.js';
import { requireWhole } from '../study/requirements.js';
import { loadSweep } from '../study/sweep/folder.js';
import type { SweepRun } from '../study/sweep/result.js';
import { isSweepFolder } from '../study/sweep/study-file.js';
import { sweep } from '../study/sweep/sweep.js';
import type { Claim } from './claims/claim.js';
import { claimsOf } from './claims/claims.js';
import { type Block, blocksOf, type Design, designOf, END_TO_END_AGENTS, endToEndScenario, nameOf } from './design.js';
import { Findings } from './findings.js';
import { designFor, ReproductionFolder } from './folder.js';
import { measurePace, type Pace, USUAL_PACE } from './pace.js';
import type { Batches } from './probe-block.js';
import { publish } from './publish.js';
import { runBlocks } from './run-blocks.js';
import { DEPARTURES, shortcutsOf } from './wording.js';

const MAX_SEED = 1e9;

export interface ReproduceOptions {
  /** Empty, absent, or this same study's; then the work that it holds is not done again. */
  outDir: string;
  /** Adds to the work that another build of wanet has saved in `outDir`, which is otherwise refused. */
  mixBuilds?: boolean;
  /** Minutes instead of hours, with wider intervals and far shorter end-to-end runs. */
  quick?: boolean;
  seed?: number;
  /** How many cores to use; 0 works in the calling thread. Left out: all. */
  workers?: number;
  signal?: AbortSignal;
  /** Gets the time that the remaining work should take. Asking for it costs a few seconds. */
  onEstimate?(seconds: number): void;
  /** In thousandths of the work that was left at the start. */
  onProgress?(done: number, total: number): void;
  onWarning?(warning: string): void;
}

export interface Reproduction {
  format: 'wanet-reproduction';
  version: 1;
  quick: boolean;
  seed: number;
  /** True after an abort. There are then no claims and no files yet. */
  partial: boolean;
  claims: Claim[];
  /** What is shorter than in the paper, and where the method differs. */
  shortened: string[];
  departures: string[];
  /** The figures, the tables and the page, by their names in `outDir`. */
  files: string[];
}

/** Computes the paper's five result figures, and tests its claims. */
export async function reproduce(options: ReproduceOptions): Promise<Reproduction> {
  const { quick = false, seed = 1, outDir } = options;
  if (!outDir) throw new InputError('a reproduction needs a folder: give outDir');
  requireWhole('the seed', seed, 0, MAX_SEED);
  return reproduceWith(designFor(outDir, designOf(quick, seed)), options);
}

export async function reproduceWith(design: Design, options: ReproduceOptions): Promise<Reproduction> {
  checkWorkers(options.workers);
  const folder = new ReproductionFolder(options.outDir, design);
  const findings = await gather(design, folder, options);
  const caveats = folder.earlierBuilds.map(
    (build) =>
      `This folder holds work by wanet ${nameOfBuild(build)}, whose results may differ from those of ${nameOfBuild(THIS_BUILD)}. To compute it all again, choose a new folder.`,
  );
  for (const caveat of caveats) options.onWarning?.(caveat);
  const claims = findings ? claimsOf(findings) : [];
  return {
    format: 'wanet-reproduction',
    version: 1,
    quick: design.name === 'quick',
    seed: design.seed,
    partial: !findings,
    claims,
    shortened: shortcutsOf(design),
    departures: [...DEPARTURES],
    files: findings ? await publish(folder.path, findings, claims, caveats) : [],
  };
}

/** Does what the folder lacks. Undefined after an abort. */
async function gather(
  design: Design,
  folder: ReproductionFolder,
  options: ReproduceOptions,
): Promise<Findings | undefined> {
  const { workers = availableParallelism(), signal, onEstimate, onProgress, onWarning } = options;
  const results = new Map(blocksOf(design).map((block) => [block, folder.load(block, onWarning)]));
  const open = [...results.keys()].filter((block) => !results.get(block));
  const sweeps = design.endToEnd.map((point) => {
    const outDir = folder.sweepFolder(point.pTx);
    const saved = isSweepFolder(outDir) ? loadSweep(outDir).runs.length : 0;
    // Reproductions with different seeds share no network.
    const scenario = endToEndScenario(point, 1000 * design.seed);
    const runsLeft = Math.max(0, design.runs * END_TO_END_AGENTS.length - saved);
    return { pTx: point.pTx, slots: point.warmupSlots + point.slots, scenario, outDir, runsLeft };
  });
  const secondsOn = (cores: number, pace: Pace): number =>
    sweeps.reduce(
      (sum, { pTx, slots, runsLeft }) => sum + Math.ceil(runsLeft / cores) * slots * pace.slotSeconds(pTx),
      Math.ceil(open.length / cores) * design.blockTrials * pace.trialSeconds,
    );
  const hasWork = secondsOn(1, USUAL_PACE) > 0;
  if (hasWork) folder.openForWork(options.mixBuilds);
  const mixBuilds = folder.earlierBuilds.length > 0;
  const pace = onEstimate && hasWork ? await measurePace(design) : USUAL_PACE;
  if (hasWork) onEstimate?.(secondsOn(Math.min(Math.max(1, workers), availableParallelism()), pace));
  let doneSeconds = 0;
  const advance = (seconds: number): void => {
    doneSeconds += seconds;
    if (hasWork) onProgress?.(Math.min(1000, Math.round((1000 * doneSeconds) / secondsOn(1, pace))), 1000);
  };

  await runBlocks(open, workers, signal, (block, batches) => {
    folder.save(block, batches);
    results.set(block, batches);
    advance(block.trials * pace.trialSeconds);
  });
  const runs = new Map<number, SweepRun[]>();
  for (const { pTx, slots, scenario, outDir, runsLeft } of sweeps) {
    if (signal?.aborted) break;
    if (mixBuilds && runsLeft === 0) {
      runs.set(pTx, loadSweep(outDir).runs);
      continue;
    }
    let counted: number | undefined;
    const onProgress = (done: number): void => {
      advance((done - (counted ?? done)) * slots * pace.slotSeconds(pTx));
      counted = done;
    };
    const settings = { vary: { 'routing.agent': END_TO_END_AGENTS }, runs: design.runs, outDir, workers, mixBuilds };
    const result = await sweep(scenario, { ...settings, signal, onProgress, onWarning }).catch((error) => {
      if (error !== signal?.reason) throw error;
    });
    const [failure] = result?.failures ?? [];
    if (failure && !signal?.aborted)
      throw new RunError(`an end-to-end run at p = ${pTx} failed: ${failure.error}. The same command tries it again`);
    runs.set(pTx, result?.runs ?? []);
  }
  return signal?.aborted ? undefined : new Findings(design, byPoint(results as Map<Block, Batches>), runs);
}

function byPoint(results: Map<Block, Batches>): Map<string, Batches[]> {
  const blocks = new Map<string, Batches[]>();
  for (const [{ point }, batches] of results)
    blocks.set(nameOf(point), [...(blocks.get(nameOf(point)) ?? []), batches]);
  return blocks;
}
