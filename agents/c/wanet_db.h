/* wanet_db.h: decibel arithmetic in 32-bit integers, good to 0.01 dB. Optional, and no part of the ABI. */
#ifndef WANET_DB_H
#define WANET_DB_H

#include "wanet.h"

/* The table at a fractional place, by linear interpolation. Its entries differ by less than 32768. */
static inline int32_t wanet_interpolate(const int32_t *table, wanet_fixed place) {
  const int32_t *below = table + place / WANET_ONE;
  return below[0] + (below[1] - below[0]) * (place % WANET_ONE) / WANET_ONE;
}

/* The sum of two powers. */
static inline wanet_db wanet_db_sum(wanet_db a, wanet_db b) {
  /* 10 log10(1 + 10^(-gap/10)) for gaps of 0 to 56 dB */
  static const int32_t rise[57] = {
      197283, 166397, 139226, 115628, 95381, 78205, 63781, 51780, 41872, 33749, 27127, 21755, 17414, 13919, 11111,
      8861, 7061, 5623, 4476, 3561, 2832, 2252, 1790, 1423, 1131, 899, 714, 567, 451, 358,
      284, 226, 180, 143, 113, 90, 71, 57, 45, 36, 28, 23, 18, 14, 11,
      9, 7, 6, 5, 4, 3, 2, 2, 1, 1, 1, 1,
  };
  const wanet_db larger = a > b ? a : b;
  const wanet_db gap = a > b ? a - b : b - a;
  return gap < 56 * WANET_ONE ? larger + wanet_interpolate(rise, gap) : larger;
}

/* A ratio in decibels. */
static inline wanet_db wanet_to_db(wanet_fixed ratio) {
  /* 10 log10(1 + k/16) */
  static const int32_t octave[17] = {
      0, 17255, 33523, 48912, 63511, 77398, 90638, 103290, 115403,
      127022, 138185, 148926, 159277, 169265, 178914, 188247, 197283,
  };
  wanet_db db = 0;
  if (ratio <= 0) return WANET_DB_NONE;
  for (; ratio < WANET_ONE; ratio *= 2) db -= octave[16];
  for (; ratio >= 2 * WANET_ONE; ratio /= 2) db += octave[16];
  return db + wanet_interpolate(octave, 16 * (ratio - WANET_ONE));
}

static inline wanet_fixed wanet_multiply(wanet_fixed a, wanet_fixed b) {
  return (wanet_fixed)((int64_t)a * b / WANET_ONE);
}

/* log2(1 + SINR), in bit/s/Hz. */
static inline wanet_fixed wanet_rate(wanet_db sinr_db) {
  return wanet_multiply(wanet_db_sum(0, sinr_db), 21771 /* log2(10)/10 */);
}

#endif
