/** A reproduction's folder: reproduce.json says whose it is, probes/ holds the blocks and eer/ the sweeps. */

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../errors.js';
import { writeWhole } from '../files/output/write-whole.js';
import {
  anotherBuildError,
  type Build,
  buildSchema,
  type EarlierBuild,
  earlierBuildSchema,
  nameOfBuild,
  THIS_BUILD,
} from '../study/pool/build.js';
import { digestOf } from '../study/pool/digest.js';
import { PAPER_AGENTS } from '../study/probe/probe.js';
import { markIfEmpty } from '../study/sweep/study-file.js';
import { type Block, type Design, designSchema, nameOf } from './design.js';
import { BATCHES_PER_BLOCK, type Batches } from './probe-block.js';

const STUDY_FILE_NAME = 'reproduce.json';
const STUDY_FORMAT = 'wanet-reproduce';
const STUDY_VERSION = 1;

const studySchema = z.object({
  format: z.literal(STUDY_FORMAT),
  version: z.number(),
  id: z.string().optional(),
  ...buildSchema.partial().shape,
  earlierBuilds: z.array(earlierBuildSchema).default([]),
  design: z.object({ name: z.string(), seed: z.number() }).optional(),
});
const blockSchema = z.object({
  id: z.string(),
  batches: z.record(z.enum(PAPER_AGENTS), z.array(z.number()).length(BATCHES_PER_BLOCK)),
});

/** A folder keeps the amounts of work with which it was begun, though the design of that name has since changed. */
export function designFor(path: string, wanted: Design): Design {
  const saved = z.object({ design: designSchema }).safeParse(readJson(join(path, STUDY_FILE_NAME))).data?.design;
  return saved?.name === wanted.name && saved.seed === wanted.seed ? saved : wanted;
}

export class ReproductionFolder {
  private readonly id: string;
  /** The other builds whose work the folder may hold. */
  readonly earlierBuilds: EarlierBuild[];
  /** Undefined if this build may add to the folder. */
  private readonly owner: Build | undefined;

  /** Makes the folder this study's, unless it holds anything else. */
  constructor(
    readonly path: string,
    private readonly design: Design,
  ) {
    const idBy = (build: Build): string => digestOf([nameOfBuild(build), design]);
    this.id = idBy(THIS_BUILD);
    const file = join(path, STUDY_FILE_NAME);
    const refusal = (cause: string): InputError => new InputError(`${path}: ${cause}. Choose another folder`);
    markIfEmpty(path, STUDY_FILE_NAME, this.studyText(), 'reproduction');
    const saved = studySchema.safeParse(readJson(file)).data;
    if (!saved) throw refusal(`its ${STUDY_FILE_NAME} is damaged, or was not written by wanet reproduce`);
    if (saved.version !== STUDY_VERSION)
      throw refusal(
        `its ${STUDY_FILE_NAME} has version ${saved.version}, and this wanet reads version ${STUDY_VERSION}`,
      );
    const { design: other, wanetVersion = '', engine } = saved;
    const last = { id: idBy({ wanetVersion, engine }), wanetVersion, engine };
    if (saved.id !== last.id) {
      throw refusal(
        `holds a different study: a ${other?.name} reproduction with seed ${other?.seed}, from wanet ${wanetVersion}`,
      );
    }
    const builds = [...saved.earlierBuilds, last];
    this.earlierBuilds = builds.filter(({ id }) => id !== this.id);
    this.owner = this.earlierBuilds.length === builds.length ? last : undefined;
  }

  /** Comes before any new work. Another build's folder can be read freely, but is added to only on request. */
  openForWork(mixBuilds: boolean | undefined): void {
    if (!this.owner) return;
    if (!mixBuilds) throw anotherBuildError(this.path, this.owner);
    writeWhole(join(this.path, STUDY_FILE_NAME), this.studyText(this.earlierBuilds));
  }

  /** Undefined if the block is still to do. */
  load(block: Block, onWarning?: (warning: string) => void): Batches | undefined {
    const file = this.fileOf(block);
    if (!existsSync(file)) return undefined;
    const saved = blockSchema.safeParse(readJson(file)).data;
    const ids = [this.id, ...this.earlierBuilds.map(({ id }) => id)];
    if (saved && ids.some((id) => saved.id === digestOf([id, block]))) return saved.batches;
    onWarning?.(`${file} is damaged or from another study, so it is computed again`);
    return undefined;
  }

  save(block: Block, batches: Batches): void {
    writeWhole(this.fileOf(block), `${JSON.stringify({ id: digestOf([this.id, block]), ...block, batches })}\n`);
  }

  sweepFolder(pTx: number): string {
    return join(this.path, 'eer', `p${pTx}`);
  }

  private studyText(earlierBuilds?: EarlierBuild[]): string {
    const { id, design } = this;
    const study = { format: STUDY_FORMAT, version: STUDY_VERSION, id, ...THIS_BUILD, earlierBuilds, design };
    return `${JSON.stringify(study, null, 2)}\n`;
  }

  private fileOf({ point, firstTrial, trials }: Block): string {
    return join(this.path, 'probes', `${nameOf(point)}_${firstTrial / trials}.json`);
  }
}

function readJson(file: string): unknown {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return undefined;
  }
}
