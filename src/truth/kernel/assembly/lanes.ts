/** Elementary functions on four lanes at once, each good to a few parts in a million. AssemblyScript. */

export function scramble(bits: v128): v128 {
  const once = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 16)), i32x4.splat(0x7feb352d));
  const twice = i32x4.mul(v128.xor(once, i32x4.shr_u(once, 15)), i32x4.splat(0x846ca68b));
  return v128.xor(twice, i32x4.shr_u(twice, 16));
}

/** a·b + c, rounded twice: a fused form would differ between processors. */
export function multiplyAdd(a: v128, b: v128, c: f32): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.splat(c));
}

/** ln x = e ln 2 + 2 artanh((m − 1)/(m + 1)), for x = m·2^e with m between √½ and √2. */
export function logarithm(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(0x3f3504f3)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(mantissa, f32x4.splat(1)), f32x4.add(mantissa, f32x4.splat(1)));
  const squared = f32x4.mul(s, s);
  const series = multiplyAdd(squared, multiplyAdd(squared, f32x4.splat(0.4123), 0.66655), 2);
  return f32x4.add(f32x4.mul(s, series), f32x4.mul(f32x4.convert_i32x4_s(exponent), f32x4.splat(Mathf.LN2)));
}

/** 2^x, for x up to 127; never below 2^−100, since subnormal numbers are slow. */
export function powerOfTwo(x: v128): v128 {
  const bounded = f32x4.pmax(x, f32x4.splat(-100));
  const whole = f32x4.nearest(bounded);
  const part = f32x4.sub(bounded, whole);
  let series = multiplyAdd(part, f32x4.splat(0.00133336), 0.00967);
  series = multiplyAdd(part, series, 0.05550411);
  series = multiplyAdd(part, series, 0.2402228);
  series = multiplyAdd(part, series, Mathf.LN2);
  series = multiplyAdd(part, series, 1);
  // Adding 1.5·2^23 leaves the whole part in the low bits.
  return i32x4.add(series, i32x4.shl(f32x4.add(whole, f32x4.splat(12582912)), 23));
}

/** A unit exponential from each lane's top 24 bits. */
export function exponential(bits: v128): v128 {
  const odd = v128.or(i32x4.shr_u(bits, 8), i32x4.splat(1));
  return f32x4.neg(logarithm(f32x4.mul(f32x4.convert_i32x4_s(odd), f32x4.splat(1 / 16777216.0))));
}

/** The cosine of a phase of which 2^32 is a full turn: cos πy = sin π(½ − |y|). */
export function cosine(phase: v128): v128 {
  const halfTurns = f32x4.mul(f32x4.abs(f32x4.convert_i32x4_s(phase)), f32x4.splat(1 / 2147483648.0));
  const w = f32x4.sub(f32x4.splat(0.5), halfTurns);
  const squared = f32x4.mul(w, w);
  const series = multiplyAdd(squared, f32x4.splat(-0.5546362), 2.54189903);
  return f32x4.mul(w, multiplyAdd(squared, multiplyAdd(squared, series, -5.1671428), 3.14158202));
}

export function sumOfLanes(x: v128): f32 {
  const pairs = f32x4.add(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}
