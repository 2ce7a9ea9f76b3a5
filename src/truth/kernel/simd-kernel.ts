import { readFileSync } from 'node:fs';
import type { Kernel } from './kernel.js';

const PAGE_BYTES = 65_536;
const VECTOR_BYTES = 16;
/** The fading tables, and what does not grow with the network. */
const FIXED_BYTES = 8 * PAGE_BYTES;
/** The worst case has every node in every zone. Pages that are never touched cost nothing. */
const BYTES_PER_NODE = 768;

type Routine = (...values: number[]) => number;
type Exports = Record<Exclude<keyof Kernel, 'allocate'>, Routine>;

const compiled = new WebAssembly.Module(readFileSync(new URL('kernel.wasm', import.meta.url)));

const at = (cells: ArrayBufferView): number => cells.byteOffset;
/** 0 stands for cells that are not wanted. */
const atAny = (cells: ArrayBufferView | undefined): number => cells?.byteOffset ?? 0;

/** The kernel in WebAssembly SIMD, built from assembly/. */
export function simdKernel(nodeCount: number): Kernel {
  const pages = Math.ceil((FIXED_BYTES + BYTES_PER_NODE * nodeCount) / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages });
  const wasm = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Exports;
  let usedBytes = 0;
  return {
    allocate(cellCount) {
      const floats = new Float32Array(memory.buffer, usedBytes, cellCount);
      usedBytes += Math.ceil(floats.byteLength / VECTOR_BYTES) * VECTOR_BYTES;
      return { floats, integers: new Int32Array(memory.buffer, at(floats), cellCount) };
    },
    interfere: (field) =>
      wasm.interfere(
        at(field.listeners.floats),
        field.listenerCount,
        at(field.sources.floats),
        field.sourceCount,
        at(field.clusters.floats),
        field.clusterCount,
        at(field.links),
        field.alpha,
        field.period,
        field.trackedSquared,
        field.amplitudes.direct,
        field.amplitudes.scattered,
        field.nepers,
      ),
    fadeIndependently: ({ keys, gains, parts }, count, { direct, scattered }, slotKey) =>
      wasm.fadeIndependently(
        at(keys),
        at(gains),
        count,
        direct,
        scattered,
        slotKey,
        atAny(parts?.reals),
        atAny(parts?.imaginaries),
      ),
    fadeByKnots: ({ keys, gains, parts }, count, knots) =>
      wasm.fadeByKnots(
        at(keys),
        at(gains),
        count,
        at(knots.keys),
        at(knots.weights),
        knots.count,
        knots.direct,
        atAny(parts?.reals),
        atAny(parts?.imaginaries),
      ),
    fadeBySinusoids: ({ keys, gains, parts }, count, { frequencies, salts }, { direct, scattered }, slot) =>
      wasm.fadeBySinusoids(
        at(keys),
        at(gains),
        count,
        at(frequencies),
        at(salts),
        direct,
        scattered,
        slot,
        atAny(parts?.reals),
        atAny(parts?.imaginaries),
      ),
    fadeByWaves: ({ keys, gains, ends, parts }, count, { table, salts, places }, { direct, scattered }, slot) =>
      wasm.fadeByWaves(
        at(keys),
        at(gains),
        at(ends),
        count,
        at(table),
        at(salts),
        at(places),
        direct,
        scattered,
        slot,
        atAny(parts?.reals),
        atAny(parts?.imaginaries),
      ),
    shadowByKeys: ({ keys, gains }, count, nepers) => wasm.shadowByKeys(at(keys), at(gains), count, nepers),
    shadowByWaves: ({ keys, gains, ends }, count, { table, salts, places }, nepers) =>
      wasm.shadowByWaves(at(keys), at(gains), at(ends), count, at(table), at(salts), at(places), nepers),
  };
}
