import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import { inFolder, writeTogether, writeWhole } from '../../files/output/write-whole.js';
import { MAX_RUNS } from '../pool/limits.js';
import { outcomeSchema } from '../pool/outcome.js';
import { measuresIn, noOutcomes, type Outcomes, type SavedOutcome } from './replications.js';
import { resultOf, type SweepResult } from './result.js';
import { ownsId, type RunKey, type Study } from './study.js';
import { readStudy } from './study-file.js';
import { tablesOf } from './tables.js';

/** POINT-REPLICATION.json. A failure has a name of its own, so that it can never replace a result. */
const RUN_FILE = /^(\d+)-(\d+)(?:\.failed)?\.json$/;

/** A sweep's folder. The files in runs/ are the record, one for each run, and the tables are made from them. */
export class SweepFolder {
  readonly outcomes: Outcomes;
  private readonly seen = new Set<string>();

  constructor(
    private readonly path: string,
    readonly study: Study,
    private readonly onWarning?: (warning: string) => void,
  ) {
    this.outcomes = noOutcomes(study);
    this.refresh();
  }

  save(key: RunKey, outcome: SavedOutcome): void {
    const [name, failedName] = ['', '.failed'].map((mark) => `${key.point}-${key.replication}${mark}.json`);
    const text = `${JSON.stringify({ study: this.study.id, ...key, ...outcome })}\n`;
    const ownName = 'error' in outcome ? failedName : name;
    writeWhole(join(this.path, 'runs', ownName), text);
    if (ownName === name) rmSync(join(this.path, 'runs', failedName), { force: true });
    this.seen.add(ownName);
    this.keep(key, outcome);
  }

  /**
   * Writes the tables. If other shards finished the study meanwhile, these tables may have replaced their complete ones,
   * so it writes them again. If runs are still missing, the shard that does them writes later.
   */
  publish(): SweepResult {
    this.refresh();
    let result = resultOf(this.study, this.outcomes);
    do {
      writeTogether(inFolder(this.path, Object.entries(tablesOf(result))));
      if (!this.refresh()) break;
      result = resultOf(this.study, this.outcomes);
    } while (result.missing === 0);
    return result;
  }

  /** Reads the runs that are new, and says whether there were any. */
  private refresh(): boolean {
    const names = this.listRuns().filter((name) => RUN_FILE.test(name) && !this.seen.has(name));
    for (const name of names) {
      const [point, replication] = (RUN_FILE.exec(name) as string[]).slice(1).map(Number);
      const outcome = this.read(name, { point, replication });
      if (outcome) this.keep({ point, replication }, outcome);
      this.seen.add(name);
    }
    return names.length > 0;
  }

  private listRuns(): string[] {
    try {
      return readdirSync(join(this.path, 'runs'));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
      throw new InputError(`${join(this.path, 'runs')}: cannot be read: ${messageOf(error)}`);
    }
  }

  private read(name: string, { point, replication }: RunKey): SavedOutcome | undefined {
    const file = join(this.path, 'runs', name);
    try {
      const record = JSON.parse(readFileSync(file, 'utf8'));
      const isInPlace =
        ownsId(this.study, record.study) && record.point === point && record.replication === replication;
      if (isInPlace && point < this.outcomes.length && replication < MAX_RUNS)
        return { ...outcomeSchema.parse(record), ...(record.study !== this.study.id && { study: record.study }) };
    } catch (error) {
      // Another shard has just made good this failure.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    }
    this.onWarning?.(`${file} is damaged or from another study, so its run counts as not done`);
    return undefined;
  }

  private keep({ point, replication }: RunKey, outcome: SavedOutcome): void {
    if (!measuresIn(this.outcomes[point][replication])) this.outcomes[point][replication] = outcome;
  }
}

export interface LoadSweepOptions {
  onWarning?(warning: string): void;
}

/** What a sweep has saved so far. It may still be running. */
export function loadSweep(folder: string, { onWarning }: LoadSweepOptions = {}): SweepResult {
  const { study, outcomes } = new SweepFolder(folder, readStudy(folder), onWarning);
  return resultOf(study, outcomes);
}
