/** A hunt's four stages: the runs without faults, the search, the shrinking, and the find on the other seeds. */

import { RunError } from '../../errors.js';
import { counted } from '../../files/output/counts.js';
import { judge, worstOf } from '../../measure/metrics/expectations.js';
import type { Measures } from '../../measure/metrics/measures.js';
import { originOf } from '../../scenario/parse-scenario.js';
import { layOut } from '../../scenario/plan/plan.js';
import { someOf } from '../../scenario/plan/split-network.js';
import type { RunOutcome } from '../pool/outcome.js';
import type { HuntDesign } from './design.js';
import { drawSchedule, hasNodes, type Schedule, type SeededNetwork } from './draw.js';
import { faultOf } from './kinds.js';
import { type Failure, type Find, HUNT_FORMAT, HUNT_VERSION, type HuntResult, type SmallestFind } from './result.js';
import { shrink } from './shrink.js';
import type { Trials } from './trials.js';
import { describeFailure, describeFaults, describeFind } from './words.js';

export interface SearchOptions {
  signal?: AbortSignal;
  /** Of the stage under way. While shrinking, the total grows. */
  onProgress?(runsDone: number, totalRuns: number): void;
  /** Gets the first find, before it is shrunk, and the number of its run. */
  onFind?(find: Find, run: number): void;
  onWarning?(warning: string): void;
}

export class Search {
  private readonly result: HuntResult = {
    format: HUNT_FORMAT,
    version: HUNT_VERSION,
    partial: false,
    tried: 0,
    found: false,
    first: null,
    smallest: null,
    seeds: [],
    drawn: {},
    unchanged: 0,
    nearest: [],
    files: [],
  };
  /** Those that hold without faults. */
  private readonly networks: SeededNetwork[] = [];
  private readonly faultless = new Map<number, Measures>();

  constructor(
    private readonly design: HuntDesign,
    private readonly trials: Trials,
    private readonly options: SearchOptions,
  ) {}

  async run(runs: number): Promise<HuntResult> {
    const { result, options } = this;
    try {
      await this.runWithoutFaults();
      const found = await this.findFirst(runs);
      if (found && result.first) {
        options.onFind?.(result.first, result.tried);
        result.smallest = await this.smallestOf(found, result.first);
      }
    } catch (error) {
      if (!options.signal?.aborted || error !== options.signal.reason) throw error;
      result.partial = true;
    }
    return result;
  }

  /** The scenario's own seed must hold. Any other that does not is left out. */
  private async runWithoutFaults(): Promise<void> {
    const { scenario, seeds, kinds } = this.design;
    const { onProgress, onWarning } = this.options;
    const causes = new Map<number, string>();
    for await (const [{ seed }, outcome] of this.trials.of(seeds.map((seed) => ({ seed, ids: [], drafts: [] })))) {
      onProgress?.(seed - scenario.seed + 1, seeds.length);
      if (seed === scenario.seed) this.requireSound(outcome);
      const failure = this.failureIn(outcome);
      const network = { seed, ids: failure ? [] : layOut({ ...scenario, seed }).site.ids };
      if (failure) causes.set(seed, describeFailure(failure));
      else if (!kinds.every(({ keys, pick }) => hasNodes(network, pick?.among ?? keys.nodes)))
        causes.set(seed, 'it lacks a node that hunt.faults names');
      else if ('measures' in outcome) {
        this.networks.push(network);
        this.result.seeds.push(seed);
        this.faultless.set(seed, outcome.measures);
      }
    }
    const [[seed, cause] = []] = causes;
    const which = `${counted(causes.size, 'seed')} of ${seeds.length} (${someOf([...causes.keys()].map(String))})`;
    if (cause) onWarning?.(`the hunt leaves out ${which}. On seed ${seed}, with no fault drawn, ${cause}`);
  }

  private requireSound(outcome: RunOutcome): void {
    const { scenario } = this.design;
    if ('error' in outcome) {
      if (!outcome.isOfCode) throw new RunError(outcome.error);
      throw originOf(scenario).place.error(`there is nothing to hunt for: with no fault drawn, ${outcome.error}`);
    }
    const [broken] = this.failureIn(outcome)?.broken ?? [];
    if (!broken) {
      for (const doubt of outcome.doubts ?? []) this.options.onWarning?.(doubt);
      const { generated, delivered } = outcome.measures;
      if (generated > 0 && delivered === 0)
        this.options.onWarning?.(
          `with no fault drawn, none of ${counted(generated, 'message')} is delivered, so the faults have little to break`,
        );
      return;
    }
    const setting = scenario.faults.length > 0 ? "with the scenario's own faults alone" : 'with no fault';
    const cause = `fails ${setting}, so there is nothing to hunt for: ${describeFailure({ broken: [broken] })}`;
    throw originOf(scenario).place.at('expect', broken.metric).error(cause);
  }

  private async findFirst(runs: number): Promise<Schedule | undefined> {
    const { result, design, networks } = this;
    function* schedules(): Generator<Schedule> {
      for (let run = 0; run < runs; run++) yield drawSchedule(design, networks, run);
    }
    for await (const [schedule, outcome] of this.trials.of(schedules())) {
      const find = this.findIn(schedule, outcome);
      this.count(schedule, outcome);
      this.options.onProgress?.(result.tried, runs);
      if (!find) continue;
      [result.found, result.first] = [true, find];
      return schedule;
    }
    return undefined;
  }

  private count({ seed, drafts }: Schedule, outcome: RunOutcome): void {
    const { result } = this;
    result.tried++;
    for (const { type } of drafts.map(faultOf)) result.drawn[type] = (result.drawn[type] ?? 0) + 1;
    if ('error' in outcome) return;
    if (outcome.measures.fingerprint === this.faultless.get(seed)?.fingerprint) result.unchanged++;
    const judged = judge(this.design.scenario.expect, outcome.measures);
    result.nearest = judged.map((one, index) => worstOf([result.nearest[index] ?? one, one]));
  }

  private async smallestOf(found: Schedule, first: Find): Promise<SmallestFind> {
    const { onProgress } = this.options;
    let [find, shrinkRuns] = [first, 0];
    const smallest = await shrink(found, async (candidates) => {
      const total = shrinkRuns + candidates.length;
      for await (const [schedule, outcome] of this.trials.of(candidates)) {
        shrinkRuns++;
        onProgress?.(shrinkRuns, total);
        const other = this.findIn(schedule, outcome);
        if (!other || !failsAlike(other, first)) continue;
        find = other;
        return schedule;
      }
      return undefined;
    });
    const others = this.networks.filter(
      (network) => network.seed !== find.seed && find.faults.every(({ nodes }) => hasNodes(network, nodes)),
    );
    const otherSeeds = { tried: 0, failed: 0 };
    for await (const [schedule, outcome] of this.trials.of(others.map((network) => ({ ...smallest, ...network })))) {
      otherSeeds.tried++;
      onProgress?.(otherSeeds.tried, others.length);
      const other = this.findIn(schedule, outcome);
      if (other && failsAlike(other, first)) otherSeeds.failed++;
    }
    const withoutFaults = judge(this.design.scenario.expect, this.faultless.get(find.seed) as Measures);
    return { ...find, sentence: describeFind(find), withoutFaults, otherSeeds, shrinkRuns };
  }

  /** Throws if the run ended for a reason that says nothing of the protocol. */
  private findIn({ seed, drafts }: Schedule, outcome: RunOutcome): Find | undefined {
    const faults = drafts.map(faultOf);
    if ('error' in outcome && !outcome.isOfCode)
      throw new RunError(
        `the run with ${describeFaults(faults)}, on seed ${seed}, could not be done: ${outcome.error}`,
      );
    const failure = this.failureIn(outcome);
    return failure && { seed, faults, ...failure };
  }

  private failureIn(outcome: RunOutcome): Failure | undefined {
    if ('error' in outcome) return { broken: [], error: outcome.error };
    const broken = judge(this.design.scenario.expect, outcome.measures).filter(({ holds }) => !holds);
    return broken.length > 0 ? { broken } : undefined;
  }
}

/** The code fails again, or the same expectation does: with a value if it had one. Else shrinking would change the subject. */
function failsAlike(one: Failure, { broken: [first] }: Failure): boolean {
  if (!first) return one.error !== undefined;
  return one.broken.some(({ metric, value }) => metric === first.metric && (value === null) === (first.value === null));
}
