import { checkNodeCount, type Entry, type LayoutSource } from './reading.js';
import { checkWaypointCount } from './track-builder.js';

const [NODE, SECONDS, X, Y, Z, LINE, STRIDE] = [0, 1, 2, 3, 4, 5, 6];
const FIXES_A_BLOCK = 4096;

/** The fixes of a long log. Their numbers are packed in blocks, a fraction of the memory that objects would take. */
export class FixLog {
  readonly fixes: Fix[] = [];
  readonly ids: string[] = [];
  private readonly nodes = new Map<string, number>();
  private readonly blocks: Float64Array[] = [];

  constructor(private readonly source: LayoutSource) {}

  /** NaN stands for a coordinate that is missing. */
  add(id: string, seconds: number, x: number, y: number, z: number, line: number): void {
    const index = this.fixes.length;
    checkWaypointCount(this.source, index + 1);
    if (index % FIXES_A_BLOCK === 0) this.blocks.push(new Float64Array(FIXES_A_BLOCK * STRIDE));
    const numbers = [this.nodes.get(id) ?? this.addNode(id), seconds, x, y, z, line];
    this.blocks[this.blocks.length - 1].set(numbers, (index % FIXES_A_BLOCK) * STRIDE);
    this.fixes.push(new Fix(this, index));
  }

  /** Replaces the time of every fix. */
  retime(convert: (time: number) => number): void {
    for (const block of this.blocks) {
      for (let at = SECONDS; at < block.length; at += STRIDE) block[at] = convert(block[at]);
    }
  }

  field(index: number, field: number): number {
    return this.blocks[Math.floor(index / FIXES_A_BLOCK)][(index % FIXES_A_BLOCK) * STRIDE + field];
  }

  private addNode(id: string): number {
    // A part of a string would keep the whole of it in memory.
    const copy = structuredClone(id);
    checkNodeCount(this.source, this.ids.push(copy));
    this.nodes.set(copy, this.ids.length - 1);
    return this.ids.length - 1;
  }
}

const unlessNaN = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);

class Fix implements Entry {
  constructor(
    private readonly log: FixLog,
    /** Its place among all the entries of the file. */
    readonly index: number,
  ) {}

  get id(): string {
    return this.log.ids[this.log.field(this.index, NODE)];
  }

  get seconds(): number {
    return this.log.field(this.index, SECONDS);
  }

  get x(): number | undefined {
    return unlessNaN(this.log.field(this.index, X));
  }

  get y(): number | undefined {
    return unlessNaN(this.log.field(this.index, Y));
  }

  get z(): number | undefined {
    return unlessNaN(this.log.field(this.index, Z));
  }

  line(): number {
    return this.log.field(this.index, LINE);
  }
}
