import { FIX, FRAME, fixBatch, SIGHTING } from '../../../contracts/batches/frames.js';
import type { Rows } from '../../../contracts/batches/rows.js';
import type { FaultPath } from '../../faults/fault-path.js';
import type { FadingBatch } from '../../kernel/kernel.js';
import type { World } from '../../world/world.js';
import type { Earshot } from './earshot.js';
import { type Estimator, writeEstimate } from './estimator.js';

/** The load and the agent's bytes: the same three columns in a frame and in a sighting. */
const ADVERTISED_COLUMNS = 3;

/** Tells a waking node where it is and, under the paper's idealisation, the current gain of all that its M_j can hold. */
export class Oracle {
  private readonly batch = fixBatch();
  private readonly gains: FadingBatch;
  private readonly advertised: Float64Array;

  constructor(
    private readonly world: World,
    private readonly faults: FaultPath,
    private readonly estimator: Estimator,
    private readonly earshot: Earshot,
    private readonly revealsZone: boolean,
  ) {
    this.gains = world.fading.batchFor(world.x.length);
    this.advertised = new Float64Array(ADVERTISED_COLUMNS * world.x.length);
  }

  fixesFor(slot: number, nodes: readonly number[]): Uint8Array {
    const { fixes, revealed } = this.batch.tables;
    for (const node of nodes) {
      if (this.revealsZone) this.reveal(slot, node, revealed);
      const { x, y } = this.faults.fixOf(node);
      const row = fixes.add();
      fixes.cells[row + FIX.node] = node;
      fixes.cells[row + FIX.x] = x;
      fixes.cells[row + FIX.y] = y;
      fixes.cells[row + FIX.revealedEnd] = revealed.end;
    }
    return this.batch.flush();
  }

  /** An ideal M_j also holds what each neighbour last put in a beacon. */
  remember({ cells, end }: Rows): void {
    if (!this.revealsZone) return;
    for (let frame = 0; frame < end; frame += FRAME.width) {
      const at = ADVERTISED_COLUMNS * cells[frame + FRAME.sender];
      for (let column = 0; column < ADVERTISED_COLUMNS; column++)
        this.advertised[at + column] = cells[frame + FRAME.load + column];
    }
  }

  private reveal(slot: number, node: number, revealed: Rows): void {
    const neighbours = this.earshot.around(node);
    this.world.fading.fillAround(this.gains, node, neighbours, neighbours.length, slot);
    if (this.estimator.isFaultless) this.revealTruth(slot, neighbours, revealed);
    else this.revealEstimates(slot, node, neighbours, revealed);
  }

  /** The paper's case, in one tight loop: it is most of the cost of such a run. */
  private revealTruth(slot: number, neighbours: Int32Array, revealed: Rows): void {
    const { x, y, isDown } = this.world;
    const { gains } = this.gains;
    let row = revealed.end;
    const cells = revealed.resize(revealed.count + neighbours.length);
    for (let index = 0; index < neighbours.length; index++) {
      const neighbour = neighbours[index];
      if (isDown[neighbour]) continue;
      writeEstimate(cells, row, neighbour, slot, gains[index], 1, slot);
      this.writeBeacon(cells, row, neighbour, x[neighbour], y[neighbour]);
      row += SIGHTING.width;
    }
    revealed.end = row;
  }

  private revealEstimates(slot: number, node: number, neighbours: Int32Array, revealed: Rows): void {
    const { world, gains, estimator } = this;
    for (let index = 0; index < neighbours.length; index++) {
      const neighbour = neighbours[index];
      if (world.isDown[neighbour]) continue;
      const row = revealed.add();
      writeEstimate(revealed.cells, row, neighbour, slot, gains.gains[index], 1, slot);
      if (!estimator.estimate(revealed.cells, row, node, false)) {
        revealed.end = row;
        continue;
      }
      const { x, y } = this.faults.fixOf(neighbour);
      this.writeBeacon(revealed.cells, row, neighbour, x, y);
    }
  }

  private writeBeacon(cells: Float64Array, row: number, neighbour: number, x: number, y: number): void {
    const { advertised } = this;
    const at = ADVERTISED_COLUMNS * neighbour;
    cells[row + SIGHTING.x] = x;
    cells[row + SIGHTING.y] = y;
    cells[row + SIGHTING.load] = advertised[at];
    cells[row + SIGHTING.agentBytesLow] = advertised[at + 1];
    cells[row + SIGHTING.agentBytesHigh] = advertised[at + 2];
  }
}
