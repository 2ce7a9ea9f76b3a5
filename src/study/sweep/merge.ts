import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../errors.js';
import type { RunOutcome } from '../pool/measures.js';
import { type LoadSweepOptions, SweepFolder } from './folder.js';
import { describePoint, gridOf } from './grid.js';
import { measuresIn, noOutcomes, type Outcomes } from './replications.js';
import type { SweepResult } from './result.js';
import { baselineOf, type SettingsOptions } from './settings.js';
import { type RunKey, type Study, seedOf } from './study.js';
import { claimFolder, contrast, isSweepFolder, readStudy } from './study-file.js';

export interface MergeOptions extends LoadSweepOptions, Pick<SettingsOptions, 'baseline'> {
  /** Empty, or a folder of the same study. */
  outDir: string;
}

/** Gathers the runs of one study from its shards' folders, and writes the tables. It needs none of the input files. */
export function mergeSweeps(folders: readonly string[], { outDir, baseline, onWarning }: MergeOptions): SweepResult {
  if (folders.length === 0) throw new InputError('name at least one folder to merge');
  const paths = [...new Set(isSweepFolder(outDir) ? [...folders, outDir] : folders)];
  const studies = paths.map(readStudy);
  for (const [index, other] of studies.entries()) {
    if (other.id !== studies[0].id)
      throw new InputError(`${paths[index]}: holds a different study from ${paths[0]}: ${contrast(other, studies[0])}`);
  }
  const study = studies.reduce((largest, other) => (mostRunsOf(other) > mostRunsOf(largest) ? other : largest));
  if (baseline) study.baseline = baselineOf(baseline, study.vary);
  const merged = gather(study, paths, onWarning);
  claimFolder(outDir, study);
  const target = new SweepFolder(outDir, study);
  for (const [{ point, replication }, outcome] of entriesOf(merged)) {
    if (!measuresIn(target.outcomes[point][replication])) target.save({ point, replication }, outcome);
  }
  return target.publish();
}

function mostRunsOf({ runs, precision }: Study): number {
  return precision?.maxRuns ?? runs;
}

function gather(study: Study, paths: string[], onWarning: MergeOptions['onWarning']): Outcomes {
  const merged = noOutcomes(study);
  for (const path of paths) {
    for (const [{ point, replication }, outcome] of entriesOf(new SweepFolder(path, study, onWarning).outcomes)) {
      const [known, other] = [measuresIn(merged[point][replication]), measuresIn(outcome)];
      if (!known) merged[point][replication] = outcome;
      else if (other && !isDeepStrictEqual(known, other)) {
        const run = describePoint({ ...gridOf(study.vary)[point], seed: seedOf(study, replication) });
        throw new InputError(
          `${path}: its run at ${run} has another result in an earlier folder. Does the agent use the clock or Math.random?`,
        );
      }
    }
  }
  return merged;
}

function* entriesOf(outcomes: Outcomes): Generator<[RunKey, RunOutcome]> {
  for (const [point, ofPoint] of outcomes.entries()) {
    for (const [replication, outcome] of ofPoint.entries()) if (outcome) yield [{ point, replication }, outcome];
  }
}
