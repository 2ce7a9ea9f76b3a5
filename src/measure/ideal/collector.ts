import { Rows } from '../../contracts/batches/rows.js';
import { Histogram } from '../../math/histogram.js';
import { subkey } from '../../math/random.js';
import type { Plan } from '../../scenario/plan/plan.js';
import { BatchMeans } from './batch-means.js';
import { Ledger } from './ledger.js';
import { CUSTODY, pairAt, type ShardTallies, TALLY } from './shard-tallies.js';

/** Measured slots, added up. */
export class Stretch {
  readonly tally = new Float64Array(TALLY.width);
  slots = 0;
  delivered = 0;
  /** From source to destination at birth, over the messages delivered. */
  deliveredDistance = 0;
}

/** Adds up the shards' reports on the main thread, slot by slot, in memory that does not grow with the run. */
export class Collector {
  readonly ledger: Ledger;
  readonly measured = new Stretch();
  readonly windows: Stretch[] = [];
  readonly adorp = new BatchMeans();
  readonly ageSlots = new Histogram();
  /** Warm-up included. */
  slotsDone = 0;
  private hashA = 0;
  private hashB = 0;
  private readonly tallies = new Rows(TALLY.width);
  private readonly custody = new Rows(CUSTODY.width);

  constructor(private readonly plan: Plan) {
    this.ledger = new Ledger(plan.flows.length, (slot, distance) => {
      for (const stretch of this.stretchesAt(slot)) {
        stretch.delivered++;
        stretch.deliveredDistance += distance;
      }
    });
  }

  get fingerprint(): string {
    return [this.hashA, this.hashB].map((hash) => (hash >>> 0).toString(16).padStart(8, '0')).join('');
  }

  add(reports: ShardTallies[]): void {
    const { tallies, custody } = this;
    tallies.clear();
    custody.clear();
    for (const report of reports) {
      tallies.appendBytes(report.tallies);
      custody.appendBytes(report.custody);
      for (const [age, count] of report.ages) this.ageSlots.add(age, count);
    }
    const cellsPerShard = tallies.end / reports.length;
    for (let cell = cellsPerShard; cell < tallies.end; cell++)
      tallies.cells[cell % cellsPerShard] += tallies.cells[cell];
    for (let row = 0; row < cellsPerShard; row += TALLY.width) this.addSlot(tallies.cells, row);
    this.ledger.apply(custody);
  }

  private addSlot(cells: Float64Array, row: number): void {
    const { network, site, scenario } = this.plan;
    const slot = this.slotsDone++;
    this.hashA = subkey(this.hashA ^ this.hashB, cells[row + TALLY.hashA] % 2 ** 32);
    this.hashB = subkey(this.hashB + 1, cells[row + TALLY.hashB] % 2 ** 32);
    this.ledger.total.generated += cells[row + TALLY.generated];
    if (slot < scenario.warmupSlots) return;
    this.adorp.add((pairAt(cells, row + TALLY.progress) * network.zoneRadius) / site.area);
    for (const stretch of this.stretchesAt(slot)) {
      stretch.slots++;
      for (let column = 0; column < TALLY.width; column++) stretch.tally[column] += cells[row + column];
    }
  }

  private stretchesAt(slot: number): Stretch[] {
    const { warmupSlots, measure } = this.plan.scenario;
    if (slot < warmupSlots) return [];
    const window = Math.floor((slot - warmupSlots) / measure.windowSlots);
    this.windows[window] ??= new Stretch();
    return [this.measured, this.windows[window]];
  }
}
