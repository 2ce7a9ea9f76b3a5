/** A hunt's runs. Each is known by its content and done once, so a hunt resumes by asking for the same ones again. */

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { jsonText, writeWhole } from '../../files/output/write-whole.js';
import type { Scenario } from '../../scenario/schema.js';
import { THIS_BUILD } from '../pool/build.js';
import { digestOf, withoutPaths } from '../pool/digest.js';
import type { Runner } from '../pool/job.js';
import { outcomeSchema, type RunOutcome } from '../pool/outcome.js';
import type { HuntDesign } from './design.js';
import type { Schedule } from './draw.js';
import { faultOf } from './kinds.js';

export interface TrialOptions {
  outDir?: string;
  allowExec?: boolean;
  signal?: AbortSignal;
  onWarning?(warning: string): void;
}

export class Trials {
  /** Of all that decides the hunt's runs, wherever its files are. */
  readonly id: string;
  private readonly outcomes = new Map<string, Promise<RunOutcome>>();

  constructor(
    private readonly design: HuntDesign,
    private readonly runner: Runner,
    private readonly options: TrialOptions,
  ) {
    const { scenario, kinds, maxFaults, seeds } = design;
    const keys = kinds.map(({ keys }) => keys);
    this.id = digestOf([THIS_BUILD, this.contentOf(scenario, keys), scenario.expect, maxFaults, seeds]);
  }

  /**
   * The outcomes in the order of the schedules, whichever ends first, so nothing depends on the number of workers.
   * Rejects with the signal's reason if it aborts.
   */
  async *of(schedules: Iterable<Schedule>): AsyncGenerator<[Schedule, RunOutcome]> {
    const ahead: Promise<[Schedule, RunOutcome]>[] = [];
    try {
      for (const schedule of schedules) {
        const trial = this.outcomeOf(schedule).then((outcome): [Schedule, RunOutcome] => [schedule, outcome]);
        trial.catch(() => {});
        if (ahead.push(trial) >= this.runner.capacity) yield await (ahead.shift() as typeof trial);
      }
      for (let trial = ahead.shift(); trial; trial = ahead.shift()) yield await trial;
    } finally {
      await Promise.allSettled(ahead);
    }
  }

  private contentOf(scenario: Scenario, faults: object[]): Scenario {
    return withoutPaths({ ...scenario, faults: [...scenario.faults, ...faults] } as Scenario, this.design.inputs);
  }

  private outcomeOf(schedule: Schedule): Promise<RunOutcome> {
    const { seed, drafts } = schedule;
    const name = digestOf([this.id, this.contentOf({ ...this.design.scenario, seed }, drafts.map(faultOf))]);
    if (!this.outcomes.has(name)) this.outcomes.set(name, this.readOrRun(name, schedule));
    return this.outcomes.get(name) as Promise<RunOutcome>;
  }

  private async readOrRun(name: string, { seed, drafts }: Schedule): Promise<RunOutcome> {
    const { outDir, allowExec, signal } = this.options;
    signal?.throwIfAborted();
    const file = outDir === undefined ? undefined : join(outDir, 'runs', `${name}.json`);
    const saved = file && this.read(file);
    if (saved) return saved;
    const { scenario: own, inputs } = this.design;
    const faults = drafts.map(faultOf);
    const scenario = { ...own, seed, faults: [...own.faults, ...faults] } as Scenario;
    const stop = AbortSignal.any(signal ? [signal] : []);
    const outcome = await this.runner.run({ name, scenario, inputs, allowExec }, stop);
    if (!outcome) throw signal?.reason;
    // Any other error may be the machine's, and gets another try.
    if (file && ('measures' in outcome || outcome.isOfCode)) writeWhole(file, jsonText({ seed, faults, ...outcome }));
    return outcome;
  }

  private read(file: string): RunOutcome | undefined {
    try {
      return existsSync(file) ? outcomeSchema.parse(JSON.parse(readFileSync(file, 'utf8'))) : undefined;
    } catch {
      this.options.onWarning?.(`${file} is damaged, so its run is done again`);
      return undefined;
    }
  }
}
