/** sweep.json, which says whose folder this is. */

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../../errors.js';
import { isRecord } from '../../files/input/data-document.js';
import { parseData } from '../../files/input/parse-data.js';
import { readText } from '../../files/input/read-text.js';
import { DRAFT_PREFIX } from '../../files/output/draft.js';
import { createWhole, writeWhole } from '../../files/output/write-whole.js';
import type { Metric } from '../../measure/metrics/measures.js';
import { isMetric } from '../../measure/metrics/names.js';
import { prepareRunFolder } from '../../runtime/run-folder.js';
import { anotherBuildError, buildSchema, earlierBuildSchema } from '../pool/build.js';
import { contrast, differsOnlyInBuild } from './contrast.js';
import { checkAxes } from './grid.js';
import { settingsOf } from './settings.js';
import { ownsId, type Study, SWEEP_FORMAT, SWEEP_VERSION, withRunsOf } from './study.js';

export const STUDY_FILE_NAME = 'sweep.json';
/** What git and file managers leave in a folder that its owner calls empty. */
const LITTER = ['.gitkeep', '.gitignore', '.DS_Store', 'Thumbs.db', 'desktop.ini'];

const studySchema = z.object({
  id: z.string(),
  ...buildSchema.shape,
  vary: z.array(z.object({ key: z.string(), values: z.array(z.unknown()) })),
  seeds: z.array(z.int()).min(1).nullable(),
  runs: z.int(),
  precision: z.object({ metric: z.custom<Metric>(isMetric), share: z.number(), maxRuns: z.int() }).nullable(),
  baseline: z.object({ key: z.string(), value: z.unknown() }).nullable(),
  radios: z.array(z.string()).optional(),
  scenario: z.custom<Study['scenario']>((scenario) => isRecord(scenario) && Number.isInteger(scenario.seed)),
  files: z.record(z.string(), z.string()),
  warnings: z.array(z.string()).optional(),
  earlierBuilds: z.array(earlierBuildSchema).optional(),
});

export function isSweepFolder(folder: string): boolean {
  return existsSync(join(folder, STUDY_FILE_NAME));
}

export function readStudy(folder: string): Study {
  if (!isSweepFolder(folder))
    throw new InputError(
      `${folder}: ${existsSync(folder) ? `not a sweep: it has no ${STUDY_FILE_NAME}` : 'not found'}`,
    );
  const file = join(folder, STUDY_FILE_NAME);
  const { value } = parseData(readText(file), file);
  if (!isRecord(value) || value.format !== SWEEP_FORMAT) throw new InputError(`${file}: not written by wanet sweep`);
  if (value.version !== SWEEP_VERSION)
    throw new InputError(`${file}: has version ${value.version}, and this wanet reads version ${SWEEP_VERSION} only`);
  const { data: study, error } = studySchema.safeParse(value);
  if (!study) throw new InputError(`${file}: is damaged at ${error.issues[0].path.join('.')}`);
  try {
    const { runs, precision, baseline, vary, seeds } = study;
    const chosen = baseline ? { [baseline.key]: baseline.value } : undefined;
    checkAxes(vary);
    settingsOf({ runs, precision: precision?.share, maxRuns: precision?.maxRuns, baseline: chosen }, vary, seeds);
  } catch (error) {
    throw new InputError(`${file}: is damaged: ${messageOf(error)}`);
  }
  return study;
}

/**
 * Makes the folder this study's, unless it holds anything else. Shards may do so at the same time. Returns the study
 * with the earlier builds that the folder has runs of.
 */
export function claimFolder(folder: string, study: Study, mixBuilds = false): Study {
  const file = join(folder, STUDY_FILE_NAME);
  markIfEmpty(folder, STUDY_FILE_NAME, textOf(study), 'sweep');
  const saved = readStudy(folder);
  if (!ownsId(study, saved.id) && !ownsId(saved, study.id)) {
    if (!differsOnlyInBuild(saved, study))
      throw new InputError(`${folder}: holds a different study: ${contrast(saved, study)}. Choose another folder`);
    if (!mixBuilds) throw anotherBuildError(folder, saved);
  }
  const claimed = withRunsOf(study, [saved]);
  if (readText(file) !== textOf(claimed)) writeWhole(file, textOf(claimed));
  return claimed;
}

/** Gives a folder that lacks it the file that says whose it is, unless the folder holds anything else. */
export function markIfEmpty(folder: string, fileName: string, text: string, kind: string): void {
  prepareRunFolder(folder);
  // Listed first, since another shard may mark the folder and fill it at any time.
  const stranger = readdirSync(folder).find((name) => !name.startsWith(DRAFT_PREFIX) && !LITTER.includes(name));
  if (existsSync(join(folder, fileName))) return;
  if (stranger)
    throw new InputError(`${folder}: is not empty (it has ${stranger}) and holds no ${kind}. Choose another folder`);
  createWhole(join(folder, fileName), text);
}

function textOf(study: Study): string {
  return `${JSON.stringify({ format: SWEEP_FORMAT, version: SWEEP_VERSION, ...study }, null, 2)}\n`;
}
