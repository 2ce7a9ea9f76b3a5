import { type PathLoss, pathGain } from '../../math/radio.js';
import type { View } from './agent.js';

const COLUMNS = ['dx', 'dy', 'distance', 'gain', 'signal', 'ageSlots', 'correlation', 'load'] as const;
const FIRST_CAPACITY = 64;

/** The view as its owner fills it. One serves all nodes of a thread, so it stays in the processor's cache. */
export class ViewBuilder implements View {
  slot = 0;
  count = 0;
  x = 0;
  y = 0;
  address = new Int32Array(FIRST_CAPACITY);
  dx = new Float64Array(FIRST_CAPACITY);
  dy = new Float64Array(FIRST_CAPACITY);
  distance = new Float64Array(FIRST_CAPACITY);
  gain = new Float64Array(FIRST_CAPACITY);
  signal = new Float64Array(FIRST_CAPACITY);
  ageSlots = new Float64Array(FIRST_CAPACITY);
  correlation = new Float64Array(FIRST_CAPACITY);
  load = new Float64Array(FIRST_CAPACITY);
  #written = 0;
  readonly #pathLoss: PathLoss;

  constructor(pathLoss: PathLoss) {
    this.#pathLoss = pathLoss;
  }

  begin(slot: number, x: number, y: number): void {
    this.slot = slot;
    this.x = x;
    this.y = y;
    this.count = 0;
  }

  add(
    address: number,
    dx: number,
    dy: number,
    gain: number,
    ageSlots: number,
    correlation: number,
    load: number,
  ): void {
    if (this.count === this.address.length) this.#grow();
    const index = this.count++;
    const squaredDistance = dx * dx + dy * dy;
    this.address[index] = address;
    this.dx[index] = dx;
    this.dy[index] = dy;
    this.distance[index] = Math.sqrt(squaredDistance);
    this.gain[index] = gain;
    this.signal[index] = gain * pathGain(squaredDistance, this.#pathLoss);
    this.ageSlots[index] = ageSlots;
    this.correlation[index] = correlation;
    this.load[index] = load;
  }

  /** Wipes what the last node left beyond `count`: reading past the end shows nobody else's knowledge. */
  finish(): View {
    for (let index = this.count; index < this.#written; index++) {
      this.address[index] = 0;
      this.dx[index] = this.dy[index] = this.distance[index] = this.gain[index] = this.signal[index] = 0;
      this.ageSlots[index] = this.correlation[index] = this.load[index] = 0;
    }
    this.#written = this.count;
    return this;
  }

  #grow(): void {
    const address = new Int32Array(2 * this.count);
    address.set(this.address);
    this.address = address;
    for (const name of COLUMNS) {
      const column = new Float64Array(2 * this.count);
      column.set(this[name]);
      this[name] = column;
    }
  }
}

/**
 * Shows views made with the true path loss to a node that assumes another. It measures the same signals, and so works
 * out other gains. The view that comes back is reused.
 */
export function viewsAssuming(assumed: PathLoss, truth: PathLoss): (view: View) => View {
  if (assumed.alpha === truth.alpha) return (view) => view;
  const builder = new ViewBuilder(assumed);
  return ({ slot, x, y, count, address, dx, dy, distance, signal, ageSlots, correlation, load }) => {
    builder.begin(slot, x, y);
    for (let index = 0; index < count; index++) {
      const gain = signal[index] / pathGain(distance[index] ** 2, assumed);
      builder.add(address[index], dx[index], dy[index], gain, ageSlots[index], correlation[index], load[index]);
    }
    return builder.finish();
  };
}
