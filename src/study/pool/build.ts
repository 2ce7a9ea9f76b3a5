/** Which wanet computed a result. The version is the same over many commits, so the engine is known by its content. */

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { InputError } from '../../errors.js';
import { WANET_VERSION } from '../../version.js';

const COMPILED = fileURLToPath(new URL('../../..', import.meta.url));
/** All compiled code, except what only exports, prints and draws. */
const ENGINE_FILE = /^(?:agents|src)\/(?!index\.js|cli\/|report\/).*\.(?:js|wasm)$/;
const ENGINE_DIGITS = 12;

export const buildSchema = z.object({
  wanetVersion: z.string(),
  /** Absent in what 0.1.0 wrote. */
  engine: z.string().optional(),
});

export type Build = z.infer<typeof buildSchema>;

/** A build that worked in a folder before the present one, with the id by which it marked its files. */
export const earlierBuildSchema = buildSchema.extend({ id: z.string() });

export type EarlierBuild = z.infer<typeof earlierBuildSchema>;

export function engineIn(folder: string): string {
  const hash = createHash('sha256');
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => name.replaceAll(sep, '/'));
  for (const name of names.filter((name) => ENGINE_FILE.test(name)).sort()) {
    const bytes = readFileSync(join(folder, name));
    hash.update(`${name} ${bytes.length}\n`).update(bytes);
  }
  return hash.digest('hex').slice(0, ENGINE_DIGITS);
}

/** Read as the code loads, since the files may be rebuilt while this process lives. The bundles have it written in. */
export const THIS_BUILD: Required<Build> = { wanetVersion: WANET_VERSION, engine: engineIn(COMPILED) };

/** Such as 0.2.0+5f1c09ab77de. */
export function nameOfBuild({ wanetVersion, engine }: Build): string {
  return engine === undefined ? wanetVersion : `${wanetVersion}+${engine}`;
}

export function anotherBuildError(folder: string, saved: Build): InputError {
  return new InputError(
    `${folder}: holds work by wanet ${nameOfBuild(saved)}, and this is ${nameOfBuild(THIS_BUILD)}, whose results may differ. ` +
      'Choose another folder to do it all again, or add --mix-builds to keep that work and go on',
  );
}
