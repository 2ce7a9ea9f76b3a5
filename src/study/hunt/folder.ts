/** hunt.json, which says whose folder this is, and holds the result once there is one. */

import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { parseData } from '../../files/input/parse-data.js';
import { readText } from '../../files/input/read-text.js';
import { jsonText, writeWhole } from '../../files/output/write-whole.js';
import { buildSchema, nameOfBuild, THIS_BUILD } from '../pool/build.js';
import { markIfEmpty } from '../sweep/study-file.js';
import { HUNT_FORMAT, HUNT_VERSION, type HuntResult } from './result.js';

const HUNT_FILE_NAME = 'hunt.json';

const textOf = (id: string, result?: HuntResult): string =>
  jsonText({ format: HUNT_FORMAT, version: HUNT_VERSION, id, ...THIS_BUILD, ...result }, 2);

/** Makes the folder this hunt's, unless it holds anything else. */
export function claimHuntFolder(folder: string, id: string): void {
  const file = join(folder, HUNT_FILE_NAME);
  markIfEmpty(folder, HUNT_FILE_NAME, textOf(id), 'hunt');
  const saved = Object(parseData(readText(file), file).value);
  const build = buildSchema.safeParse(saved).data;
  if (saved.format !== HUNT_FORMAT || !build) throw new InputError(`${file}: not written by wanet hunt`);
  if (saved.id === id) return;
  const difference =
    nameOfBuild(build) === nameOfBuild(THIS_BUILD)
      ? 'with another scenario or other code'
      : `by wanet ${nameOfBuild(build)}, and this is ${nameOfBuild(THIS_BUILD)}`;
  throw new InputError(`${folder}: holds a hunt ${difference}. Choose another folder`);
}

export function saveHunt(folder: string, id: string, result: HuntResult): void {
  writeWhole(join(folder, HUNT_FILE_NAME), textOf(id, result));
}
