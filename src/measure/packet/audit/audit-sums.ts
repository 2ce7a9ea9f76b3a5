import { ratioOrNull } from '../../../math/statistics.js';
import type { AuditFigures } from './result.js';

/** Errors are added as whole numbers of this, so the order of adding cannot matter. */
const STEPS_PER_DB = 1000;

export interface AuditedFrame {
  slot: number;
  node: number;
  to: number;
  /** NaN where the sender had no reading. */
  readingSlot: number;
  readingDbm: number;
  /** NaN on a measured link that is silent. */
  trueDbm: number;
  arrived: boolean | undefined;
}

export const errorDbOf = ({ readingDbm, trueDbm }: AuditedFrame): number =>
  Math.round(STEPS_PER_DB * (readingDbm - trueDbm)) / STEPS_PER_DB;

export class AuditSums {
  unicasts = 0;
  squares = 0;
  private lost = 0;
  private ageSlots = 0;
  private errorCount = 0;
  private errors = 0;

  add({ slot, readingSlot, readingDbm, trueDbm, arrived }: AuditedFrame): void {
    this.unicasts++;
    if (!arrived) this.lost++;
    this.ageSlots += slot - readingSlot;
    const steps = Math.round(STEPS_PER_DB * (readingDbm - trueDbm));
    if (Number.isNaN(steps)) return;
    this.errorCount++;
    this.errors += steps;
    this.squares += steps * steps;
  }

  describe(slotSeconds: number): AuditFigures {
    const { unicasts, errorCount } = this;
    return {
      unicasts,
      meanAgeSeconds: ratioOrNull(this.ageSlots * slotSeconds, unicasts),
      gainErrorDb: errorCount > 0 ? Math.sqrt(this.squares / errorCount) / STEPS_PER_DB : null,
      gainBiasDb: ratioOrNull(this.errors / STEPS_PER_DB, errorCount),
      lossRatio: ratioOrNull(this.lost, unicasts),
    };
  }
}

/** Sums by a value. Bin i runs from edge i − 1 up to edge i. */
export class BinnedSums {
  readonly bins: AuditSums[];

  constructor(readonly edges: readonly number[]) {
    this.bins = Array.from({ length: edges.length + 1 }, () => new AuditSums());
  }

  add(value: number, frame: AuditedFrame): void {
    if (Number.isNaN(value)) return;
    let bin = 0;
    while (value >= this.edges[bin]) bin++;
    this.bins[bin].add(frame);
  }
}
