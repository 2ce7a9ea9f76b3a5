/** The gains of links. AssemblyScript. */

import { cosine, exponential, powerOfTwo, scramble, sumOfLanes } from './lanes';

const QUADRATURE_BYTES: usize = 32 * 4;
const WAVE_COLUMN_BYTES: usize = 2 * QUADRATURE_BYTES;
const ROOT_OF_32: f32 = 4 * Mathf.SQRT2;

/** |direct + scattered · w|², for a unit complex Gaussian w. */
export function freshFading(bits: v128, direct: f32, scattered: f32): v128 {
  if (scattered === 0) return f32x4.splat(1);
  const power = inline.always(exponential(bits));
  if (direct === 0) return power;
  const length = f32x4.mul(f32x4.sqrt(power), f32x4.splat(scattered));
  const cross = f32x4.mul(inline.always(cosine(inline.always(scramble(v128.not(bits))))), f32x4.splat(2 * direct));
  const gains = f32x4.add(f32x4.splat(direct * direct), f32x4.mul(length, f32x4.add(length, cross)));
  return f32x4.pmax(gains, f32x4.splat(0));
}

/** e^(nepers · z), with z by Box and Muller. */
export function shadowOf(keys: v128, nepers: f32): v128 {
  const bits = inline.always(scramble(v128.not(keys)));
  const length = f32x4.mul(
    f32x4.sqrt(inline.always(exponential(bits))),
    f32x4.splat(nepers * Mathf.SQRT2 * Mathf.LOG2E),
  );
  return inline.always(powerOfTwo(f32x4.mul(length, inline.always(cosine(inline.always(scramble(v128.not(bits))))))));
}

export function fadeIndependently(
  keys: usize,
  gains: usize,
  count: i32,
  direct: f32,
  scattered: f32,
  slotKey: i32,
  reals: usize,
  imaginaries: usize,
): void {
  for (let at: usize = 0; at < <usize>(4 * count); at += 16) {
    const bits = scramble(v128.xor(scramble(v128.load(keys + at)), i32x4.splat(slotKey)));
    v128.store(gains + at, inline.always(freshFading(bits, direct, scattered)));
    if (reals === 0) continue;
    const length = f32x4.mul(f32x4.sqrt(exponential(bits)), f32x4.splat(scattered));
    const phase = scramble(v128.not(bits));
    v128.store(reals + at, f32x4.add(f32x4.splat(direct), f32x4.mul(length, cosine(phase))));
    v128.store(imaginaries + at, f32x4.mul(length, cosine(i32x4.sub(phase, i32x4.splat(1 << 30)))));
  }
}

export function fadeByKnots(
  keys: usize,
  gains: usize,
  count: i32,
  knots: usize,
  weights: usize,
  knotCount: i32,
  direct: f32,
  reals: usize,
  imaginaries: usize,
): void {
  for (let at: usize = 0; at < <usize>(4 * count); at += 16) {
    const linkKeys = scramble(v128.load(keys + at));
    let real = f32x4.splat(direct);
    let imaginary = f32x4.splat(0);
    for (let knot: usize = 0; knot < <usize>(4 * knotCount); knot += 4) {
      const bits = scramble(v128.xor(linkKeys, v128.load32_splat(knots + knot)));
      const length = f32x4.mul(f32x4.sqrt(exponential(bits)), v128.load32_splat(weights + knot));
      const phase = scramble(v128.not(bits));
      real = f32x4.add(real, f32x4.mul(length, cosine(phase)));
      imaginary = f32x4.add(imaginary, f32x4.mul(length, cosine(i32x4.sub(phase, i32x4.splat(1 << 30)))));
    }
    v128.store(gains + at, f32x4.add(f32x4.mul(real, real), f32x4.mul(imaginary, imaginary)));
    if (reals === 0) continue;
    v128.store(reals + at, real);
    v128.store(imaginaries + at, imaginary);
  }
}

function startingPhases(key: v128, salts: usize): v128 {
  const salted = i32x4.mul(v128.xor(key, v128.load(salts)), i32x4.splat(0x7feb352d));
  return i32x4.mul(v128.xor(salted, i32x4.shr_u(salted, 15)), i32x4.splat(0x846ca68b));
}

function powerOf(real: f32, imaginary: f32, direct: f32, scattered: f32): f32 {
  const inPhase = scattered * real + direct * ROOT_OF_32;
  const inQuadrature = scattered * imaginary;
  return (inPhase * inPhase + inQuadrature * inQuadrature) / 32;
}

function keepParts(realAt: usize, imaginaryAt: usize, real: f32, imaginary: f32, direct: f32, scattered: f32): void {
  store<f32>(realAt, direct + (scattered * real) / ROOT_OF_32);
  store<f32>(imaginaryAt, (scattered * imaginary) / ROOT_OF_32);
}

function sumOfSinusoids(key: v128, frequencies: usize, salts: usize, slot: v128): f32 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < QUADRATURE_BYTES; at += 16) {
    const start = inline.always(startingPhases(key, salts + at));
    sum = f32x4.add(sum, cosine(i32x4.add(start, i32x4.mul(v128.load(frequencies + at), slot))));
  }
  return sumOfLanes(sum);
}

export function fadeBySinusoids(
  keys: usize,
  gains: usize,
  count: i32,
  frequencies: usize,
  salts: usize,
  direct: f32,
  scattered: f32,
  slot: i32,
  reals: usize,
  imaginaries: usize,
): void {
  const slots = i32x4.splat(slot);
  for (let at: usize = 0; at < <usize>(4 * count); at += 4) {
    const key = scramble(v128.load32_splat(keys + at));
    const row = frequencies + 2 * QUADRATURE_BYTES * (i32x4.extract_lane(key, 0) & 127);
    const real = inline.always(sumOfSinusoids(key, row, salts, slots));
    const imaginary = inline.always(sumOfSinusoids(key, row + QUADRATURE_BYTES, salts + QUADRATURE_BYTES, slots));
    store<f32>(gains + at, inline.always(powerOf(real, imaginary, direct, scattered)));
    if (reals !== 0) keepParts(reals + at, imaginaries + at, real, imaginary, direct, scattered);
  }
}

/** One quadrature of the link whose key and ends are stored at `link` and `ends`. */
function sumOfWaves(link: usize, ends: usize, table: usize, salts: usize, places: usize, slot: i32): f32 {
  const key = inline.always(scramble(v128.load32_splat(link)));
  const set = table + 5 * WAVE_COLUMN_BYTES * (i32x4.extract_lane(key, 0) & 127);
  const first = places + 8 * load<i32>(ends);
  const second = places + 8 * load<i32>(ends, 4);
  const firstX = v128.load32_splat(first);
  const firstY = v128.load32_splat(first, 4);
  const secondX = v128.load32_splat(second);
  const secondY = v128.load32_splat(second, 4);
  const slots = i32x4.splat(slot);
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < QUADRATURE_BYTES; at += 16) {
    let phase = inline.always(startingPhases(key, salts + at));
    phase = i32x4.add(phase, i32x4.mul(v128.load(set + at), firstX));
    phase = i32x4.add(phase, i32x4.mul(v128.load(set + at, WAVE_COLUMN_BYTES), firstY));
    phase = i32x4.add(phase, i32x4.mul(v128.load(set + at, 2 * WAVE_COLUMN_BYTES), secondX));
    phase = i32x4.add(phase, i32x4.mul(v128.load(set + at, 3 * WAVE_COLUMN_BYTES), secondY));
    phase = i32x4.add(phase, i32x4.mul(v128.load(set + at, 4 * WAVE_COLUMN_BYTES), slots));
    sum = f32x4.add(sum, inline.always(cosine(phase)));
  }
  return sumOfLanes(sum);
}

export function fadeByWaves(
  keys: usize,
  gains: usize,
  ends: usize,
  count: i32,
  table: usize,
  salts: usize,
  places: usize,
  direct: f32,
  scattered: f32,
  slot: i32,
  reals: usize,
  imaginaries: usize,
): void {
  for (let at: usize = 0; at < <usize>(4 * count); at += 4) {
    const real = sumOfWaves(keys + at, ends + 2 * at, table, salts, places, slot);
    const imaginary = sumOfWaves(
      keys + at,
      ends + 2 * at,
      table + QUADRATURE_BYTES,
      salts + QUADRATURE_BYTES,
      places,
      slot,
    );
    store<f32>(gains + at, inline.always(powerOf(real, imaginary, direct, scattered)));
    if (reals !== 0) keepParts(reals + at, imaginaries + at, real, imaginary, direct, scattered);
  }
}

export function shadowByKeys(keys: usize, gains: usize, count: i32, nepers: f32): void {
  for (let at: usize = 0; at < <usize>(4 * count); at += 16) {
    v128.store(gains + at, f32x4.mul(v128.load(gains + at), inline.always(shadowOf(v128.load(keys + at), nepers))));
  }
}

export function shadowByWaves(
  keys: usize,
  gains: usize,
  ends: usize,
  count: i32,
  table: usize,
  salts: usize,
  places: usize,
  nepers: f32,
): void {
  for (let at: usize = 0; at < <usize>(4 * count); at += 4) {
    const real = sumOfWaves(keys + at, ends + 2 * at, table, salts, places, 0);
    const imaginary = sumOfWaves(
      keys + at,
      ends + 2 * at,
      table + QUADRATURE_BYTES,
      salts + QUADRATURE_BYTES,
      places,
      0,
    );
    const shadow = inline.always(powerOfTwo(f32x4.splat(((real + imaginary) * nepers * Mathf.LOG2E) / ROOT_OF_32)));
    store<f32>(gains + at, load<f32>(gains + at) * f32x4.extract_lane(shadow, 0));
  }
}
