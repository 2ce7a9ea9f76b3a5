import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../errors.js';
import { contrast, differsOnlyInBuild } from './contrast.js';
import { type LoadSweepOptions, SweepFolder } from './folder.js';
import { describePoint, gridOf } from './grid.js';
import { measuresIn, noOutcomes, type Outcomes, type SavedOutcome } from './replications.js';
import { resultWarnings, type SweepResult } from './result.js';
import { baselineOf, type SettingsOptions } from './settings.js';
import { ownsId, type RunKey, type Study, seedOf, withRunsOf } from './study.js';
import { claimFolder, isSweepFolder, readStudy } from './study-file.js';

export interface MergeOptions extends LoadSweepOptions, Pick<SettingsOptions, 'baseline'> {
  /** Empty, or a folder of the same study. */
  outDir: string;
}

/** Gathers the runs of one study from its shards' folders, and writes the tables. It needs none of the input files. */
export function mergeSweeps(folders: readonly string[], { outDir, baseline, onWarning }: MergeOptions): SweepResult {
  if (folders.length === 0) throw new InputError('name at least one folder to merge');
  const paths = [...new Set(isSweepFolder(outDir) ? [...folders, outDir] : folders)];
  const studies = paths.map(readStudy);
  // A folder that was carried on by a later build also stands for the shards that were not.
  const latest = studies.find((one) => studies.every(({ id }) => ownsId(one, id))) ?? studies[0];
  for (const [index, other] of studies.entries()) {
    if (ownsId(latest, other.id)) continue;
    const cure = differsOnlyInBuild(other, latest) ? '. To mix them, first resume the older with --mix-builds' : '';
    throw new InputError(
      `${paths[index]}: holds a different study from ${paths[0]}: ${contrast(other, latest)}${cure}`,
    );
  }
  const largest = studies.reduce((most, other) => (mostRunsOf(other) > mostRunsOf(most) ? other : most));
  const study = withRunsOf(
    { ...latest, runs: largest.runs, precision: largest.precision, baseline: largest.baseline },
    studies,
  );
  if (baseline) study.baseline = baselineOf(baseline, study.vary);
  const merged = gather(study, paths, onWarning);
  claimFolder(outDir, study);
  const target = new SweepFolder(outDir, study);
  for (const [{ point, replication }, outcome] of entriesOf(merged)) {
    if (!measuresIn(target.outcomes[point][replication])) target.save({ point, replication }, outcome);
  }
  const result = target.publish();
  for (const warning of resultWarnings(result)) onWarning?.(warning);
  return result;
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
        const cause =
          outcome.study === merged[point][replication]?.study
            ? 'Does the agent use the clock or Math.random?'
            : 'Two builds of wanet did it';
        throw new InputError(`${path}: its run at ${run} has another result in an earlier folder. ${cause}`);
      }
    }
  }
  return merged;
}

function* entriesOf(outcomes: Outcomes): Generator<[RunKey, SavedOutcome]> {
  for (const [point, ofPoint] of outcomes.entries()) {
    for (const [replication, outcome] of ofPoint.entries()) if (outcome) yield [{ point, replication }, outcome];
  }
}
