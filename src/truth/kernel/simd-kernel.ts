import { readFileSync } from 'node:fs';
import type { Amplitudes, Cells, FadingBatch, Field, Kernel, Knots, Sinusoids, Waves } from './kernel.js';

const PAGE_BYTES = 65_536;
const VECTOR_BYTES = 16;
/** The fading tables, and what does not grow with the network. */
const FIXED_BYTES = 8 * PAGE_BYTES;
/** The worst case has every node in every zone. Pages that are never touched cost nothing. */
const BYTES_PER_NODE = 768;

type Routine = (...values: number[]) => number;
type Exports = Record<Exclude<keyof Kernel, 'allocate'>, Routine>;

const compiled = new WebAssembly.Module(readFileSync(new URL('kernel.wasm', import.meta.url)));

/** The kernel in WebAssembly SIMD, built from assembly/. */
export class SimdKernel implements Kernel {
  private readonly buffer: ArrayBuffer;
  private readonly routines: Exports;
  private usedBytes = 0;

  constructor(nodeCount: number) {
    const memory = new WebAssembly.Memory({
      initial: Math.ceil((FIXED_BYTES + BYTES_PER_NODE * nodeCount) / PAGE_BYTES),
    });
    this.buffer = memory.buffer;
    this.routines = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Exports;
  }

  allocate(cellCount: number): Cells {
    const floats = new Float32Array(this.buffer, this.usedBytes, cellCount);
    this.usedBytes += Math.ceil(floats.byteLength / VECTOR_BYTES) * VECTOR_BYTES;
    return { floats, integers: new Int32Array(this.buffer, floats.byteOffset, cellCount) };
  }

  interfere(field: Field): number {
    return this.routines.interfere(
      field.listeners.floats.byteOffset,
      field.listenerCount,
      field.sources.floats.byteOffset,
      field.sourceCount,
      field.clusters.floats.byteOffset,
      field.clusterCount,
      field.links.byteOffset,
      field.alpha,
      field.period,
      field.trackedSquared,
      field.amplitudes.direct,
      field.amplitudes.scattered,
      field.nepers,
    );
  }

  fadeIndependently(
    { keys, gains }: FadingBatch,
    count: number,
    { direct, scattered }: Amplitudes,
    slotKey: number,
  ): void {
    this.routines.fadeIndependently(keys.byteOffset, gains.byteOffset, count, direct, scattered, slotKey);
  }

  fadeByKnots({ keys, gains }: FadingBatch, count: number, knots: Knots): void {
    const { byteOffset: weights } = knots.weights;
    this.routines.fadeByKnots(
      keys.byteOffset,
      gains.byteOffset,
      count,
      knots.keys.byteOffset,
      weights,
      knots.count,
      knots.direct,
    );
  }

  fadeBySinusoids(
    { keys, gains }: FadingBatch,
    count: number,
    { frequencies, salts }: Sinusoids,
    { direct, scattered }: Amplitudes,
    slot: number,
  ): void {
    const { byteOffset: table } = frequencies;
    this.routines.fadeBySinusoids(
      keys.byteOffset,
      gains.byteOffset,
      count,
      table,
      salts.byteOffset,
      direct,
      scattered,
      slot,
    );
  }

  fadeByWaves(
    { keys, gains, ends }: FadingBatch,
    count: number,
    { table, salts, places }: Waves,
    { direct, scattered }: Amplitudes,
    slot: number,
  ): void {
    this.routines.fadeByWaves(
      keys.byteOffset,
      gains.byteOffset,
      ends.byteOffset,
      count,
      table.byteOffset,
      salts.byteOffset,
      places.byteOffset,
      direct,
      scattered,
      slot,
    );
  }

  shadowByKeys({ keys, gains }: FadingBatch, count: number, nepers: number): void {
    this.routines.shadowByKeys(keys.byteOffset, gains.byteOffset, count, nepers);
  }

  shadowByWaves(
    { keys, gains, ends }: FadingBatch,
    count: number,
    { table, salts, places }: Waves,
    nepers: number,
  ): void {
    this.routines.shadowByWaves(
      keys.byteOffset,
      gains.byteOffset,
      ends.byteOffset,
      count,
      table.byteOffset,
      salts.byteOffset,
      places.byteOffset,
      nepers,
    );
  }
}
