/** The SIMD kernel, in AssemblyScript. kernel.ts describes each function and the memory layout; plain-kernel.ts is its twin. */

export { fadeByKnots, fadeBySinusoids, fadeByWaves, fadeIndependently, shadowByKeys, shadowByWaves } from './gains';
export { interfere } from './interference';
