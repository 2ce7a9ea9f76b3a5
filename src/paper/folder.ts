/** A reproduction's folder: reproduce.json says whose it is, probes/ holds the blocks and eer/ the sweeps. */

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../errors.js';
import { prepareRunFolder } from '../runtime/run-folder.js';
import { digestOf } from '../study/pool/digest.js';
import { PAPER_AGENTS } from '../study/probe/probe.js';
import { createWhole, DRAFT_PREFIX, writeWhole } from '../study/sweep/write-whole.js';
import { WANET_VERSION } from '../version.js';
import { type Block, type Design, nameOf } from './design.js';
import { BATCHES_PER_BLOCK, type Batches } from './probe-block.js';

const STUDY_FILE_NAME = 'reproduce.json';
const STUDY_FORMAT = 'wanet-reproduce';
const STUDY_VERSION = 1;
/** What git and file managers leave in a folder that its owner calls empty. */
const LITTER = /^(?:\.git(?:keep|ignore)|\.DS_Store|Thumbs\.db|desktop\.ini)$/;

const studySchema = z.object({
  format: z.literal(STUDY_FORMAT),
  version: z.number(),
  id: z.string().optional(),
  wanetVersion: z.string().optional(),
  design: z.object({ name: z.string(), seed: z.number() }).optional(),
});
const blockSchema = z.object({
  id: z.string(),
  batches: z.record(z.enum(PAPER_AGENTS), z.array(z.number()).length(BATCHES_PER_BLOCK)),
});

export class ReproductionFolder {
  private readonly id: string;

  /** Makes the folder this study's, unless it holds anything else. */
  constructor(
    readonly path: string,
    design: Design,
  ) {
    this.id = digestOf([WANET_VERSION, design]);
    const file = join(path, STUDY_FILE_NAME);
    const refusal = (cause: string): InputError => new InputError(`${path}: ${cause}. Choose another folder`);
    prepareRunFolder(path);
    if (!existsSync(file)) {
      const stranger = readdirSync(path).find((name) => !name.startsWith(DRAFT_PREFIX) && !LITTER.test(name));
      if (stranger) throw refusal(`is not empty (it has ${stranger}) and holds no reproduction`);
      const study = { format: STUDY_FORMAT, version: STUDY_VERSION, id: this.id, wanetVersion: WANET_VERSION, design };
      createWhole(file, `${JSON.stringify(study, null, 2)}\n`);
    }
    const saved = studySchema.safeParse(readJson(file)).data;
    if (!saved) throw refusal(`its ${STUDY_FILE_NAME} is damaged, or was not written by wanet reproduce`);
    if (saved.version !== STUDY_VERSION)
      throw refusal(
        `its ${STUDY_FILE_NAME} has version ${saved.version}, and this wanet reads version ${STUDY_VERSION}`,
      );
    if (saved.id !== this.id) {
      const { design: other, wanetVersion } = saved;
      throw refusal(
        `holds a different study: a ${other?.name} reproduction with seed ${other?.seed}, from wanet ${wanetVersion}`,
      );
    }
  }

  /** Undefined if the block is still to do. */
  load(block: Block, onWarning?: (warning: string) => void): Batches | undefined {
    const file = this.fileOf(block);
    if (!existsSync(file)) return undefined;
    const saved = blockSchema.safeParse(readJson(file)).data;
    if (saved?.id === digestOf([this.id, block])) return saved.batches;
    onWarning?.(`${file} is damaged or from another study, so it is computed again`);
    return undefined;
  }

  save(block: Block, batches: Batches): void {
    writeWhole(this.fileOf(block), `${JSON.stringify({ id: digestOf([this.id, block]), ...block, batches })}\n`);
  }

  sweepFolder(pTx: number): string {
    return join(this.path, 'eer', `p${pTx}`);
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
