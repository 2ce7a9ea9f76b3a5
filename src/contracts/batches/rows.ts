const FIRST_CAPACITY_ROWS = 8;

/** A growing table of numbers, row after row in one typed array. A row is named by the offset of its first cell. */
export class Rows {
  cells: Float64Array;
  /** The offset just past the last row. */
  end = 0;
  /** The cells' own bytes, since asking a typed array for its buffer is slow. */
  private raw: Uint8Array;

  constructor(readonly width: number) {
    this.cells = new Float64Array(width * FIRST_CAPACITY_ROWS);
    this.raw = new Uint8Array(this.cells.buffer);
  }

  get count(): number {
    return this.end / this.width;
  }

  /** Appends a row with stale contents. Read `cells` afterward: it may have moved. */
  add(): number {
    const row = this.end;
    if (row === this.cells.length) this.reserve(row + this.width);
    this.end = row + this.width;
    return row;
  }

  push(...values: number[]): void {
    const row = this.add();
    for (let cell = 0; cell < this.width; cell++) this.cells[row + cell] = values[cell];
  }

  /** Appends a copy of `width` cells. */
  addFrom(source: Float64Array, from: number): number {
    const row = this.add();
    const { cells, width } = this;
    for (let cell = 0; cell < width; cell++) cells[row + cell] = source[from + cell];
    return row;
  }

  /** Makes it this many rows, with stale contents, and returns its cells. */
  resize(rowCount: number): Float64Array {
    this.end = rowCount * this.width;
    if (this.end > this.cells.length) this.reserve(this.end);
    return this.cells;
  }

  /** The rows, by their first column, then their second, and so on: an order that does not depend on who wrote them. */
  sorted(): number[] {
    const { cells, width } = this;
    return Array.from({ length: this.count }, (_, index) => index * width).sort((a, b) => {
      let column = 0;
      while (column < width - 1 && cells[a + column] === cells[b + column]) column++;
      return cells[a + column] - cells[b + column];
    });
  }

  clear(): void {
    this.end = 0;
  }

  bytes(): Uint8Array {
    return this.raw.subarray(0, this.end * Float64Array.BYTES_PER_ELEMENT);
  }

  appendBytes(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const end = this.end + bytes.length / Float64Array.BYTES_PER_ELEMENT;
    if (end > this.cells.length) this.reserve(end);
    this.raw.set(bytes, this.end * Float64Array.BYTES_PER_ELEMENT);
    this.end = end;
  }

  private reserve(cellCount: number): void {
    const cells = new Float64Array(2 * cellCount);
    cells.set(this.cells);
    this.cells = cells;
    this.raw = new Uint8Array(cells.buffer);
  }
}
