import type { FaultPath } from '../../faults/fault-path.js';
import type { FadingBatch } from '../../kernel/kernel.js';
import { FIX, FRAME, fixBatch, SIGHTING } from '../../protocol/frames.js';
import type { Rows } from '../../protocol/rows.js';
import type { World } from '../../world/world.js';
import type { Earshot } from './earshot.js';
import type { Estimator } from './estimator.js';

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
    const { world, gains, estimator } = this;
    const neighbours = this.earshot.around(node);
    world.fading.fillAround(gains, node, neighbours, neighbours.length, slot);
    for (let index = 0; index < neighbours.length; index++) {
      const neighbour = neighbours[index];
      if (world.isDown[neighbour]) continue;
      estimator.sighting.observer = node;
      estimator.sighting.subject = neighbour;
      estimator.sighting.gain = gains.gains[index];
      estimator.sighting.quality = 1;
      const row = estimator.estimate(revealed, slot, false);
      if (row < 0) continue;
      const { x, y } = this.faults.fixOf(neighbour);
      const { cells } = revealed;
      cells[row + SIGHTING.x] = x;
      cells[row + SIGHTING.y] = y;
      for (let column = 0; column < ADVERTISED_COLUMNS; column++) {
        cells[row + SIGHTING.load + column] = this.advertised[ADVERTISED_COLUMNS * neighbour + column];
      }
    }
  }
}
