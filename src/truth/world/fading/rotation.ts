import { scramble, uniform } from '../../../math/random.js';

/** The kernel's phases are 32-bit integers, so this is a full turn, and the slot at which all would come round together. */
const TURN = 2 ** 32;

/**
 * How far sinusoids have turned by a slot. The kernel multiplies each one's cell of a table by a factor. Before slot
 * 2^32 the cell holds a rounded frequency and the factor is the slot. From then on the cell holds the phase itself,
 * from the exact frequency, and the factor is 1.
 */
export class Rotation {
  private readonly cells: Int32Array;
  private readonly cyclesPerSlot: Float64Array;
  /** In turns. A sinusoid that moves before slot 2^32 starts afresh there, or it would echo its first slots. */
  private readonly restarts: Float64Array;
  private count = 0;
  /** The slot whose phases the table holds, if it does not hold frequencies. */
  private heldSlot: number | undefined;

  constructor(private readonly table: Int32Array) {
    this.cells = new Int32Array(table.length);
    this.cyclesPerSlot = new Float64Array(table.length);
    this.restarts = new Float64Array(table.length);
  }

  add(cell: number, cyclesPerSlot: number): void {
    if (cyclesPerSlot === 0) return;
    this.table[cell] = Math.round((cyclesPerSlot % 1) * TURN);
    this.cells[this.count] = cell;
    this.cyclesPerSlot[this.count] = cyclesPerSlot % 1;
    this.restarts[this.count++] = this.table[cell] === 0 ? 0 : uniform(scramble(cell));
  }

  /** Makes the table ready for a slot, and gives the factor. */
  turnTo(slot: number): number {
    const lateSlot = slot < TURN ? undefined : slot;
    if (lateSlot !== this.heldSlot) this.hold(lateSlot);
    return lateSlot === undefined ? slot : 1;
  }

  private hold(slot: number | undefined): void {
    const { table, cells, cyclesPerSlot, restarts, count } = this;
    this.heldSlot = slot;
    if (slot === undefined) {
      for (let index = 0; index < count; index++) table[cells[index]] = Math.round(cyclesPerSlot[index] * TURN);
      return;
    }
    for (let index = 0; index < count; index++) {
      const turns = cyclesPerSlot[index] * slot + restarts[index];
      table[cells[index]] = (turns - Math.floor(turns)) * TURN;
    }
  }
}
