/* <math.h>. For C, wanet computes the common functions that the instruction set lacks, alike for every compiler.
 * The sysroot's library has the others, and all of C++'s. */
#pragma clang system_header
#ifdef __wasi__
#include_next <math.h>
#endif

#if !defined(WANET_MATH_H) && !defined(__cplusplus)
#define WANET_MATH_H

#ifdef __wasi__
#define WANET_INLINE extern __inline__ __attribute__((gnu_inline, always_inline, nodebug))
#else
#define WANET_INLINE static inline

#define M_E 2.7182818284590452354
#define M_LOG2E 1.4426950408889634074
#define M_LOG10E 0.43429448190325182765
#define M_LN2 0.69314718055994530942
#define M_LN10 2.30258509299404568402
#define M_PI 3.14159265358979323846
#define M_PI_2 1.57079632679489661923
#define M_PI_4 0.78539816339744830962
#define M_1_PI 0.31830988618379067154
#define M_2_PI 0.63661977236758134308
#define M_2_SQRTPI 1.12837916709551257390
#define M_SQRT2 1.41421356237309504880
#define M_SQRT1_2 0.70710678118654752440

#define INFINITY __builtin_inff()
#define NAN __builtin_nanf("")
#define HUGE_VAL __builtin_huge_val()
#define HUGE_VALF __builtin_huge_valf()
#define isnan(x) __builtin_isnan(x)
#define isinf(x) __builtin_isinf(x)
#define isfinite(x) __builtin_isfinite(x)
#define isnormal(x) __builtin_isnormal(x)
#define signbit(x) __builtin_signbit(x)

typedef float float_t;
typedef double double_t;
#endif

#define WANET_MATH(name) __attribute__((import_module("wanet_math"), import_name(#name))) wanet_math_##name
#define WANET_MATH_1(name) \
  double WANET_MATH(name)(double); \
  WANET_INLINE double name(double x) { return wanet_math_##name(x); } \
  WANET_INLINE float name##f(float x) { return (float)name(x); }
#define WANET_MATH_2(name) \
  double WANET_MATH(name)(double, double); \
  WANET_INLINE double name(double x, double y) { return wanet_math_##name(x, y); } \
  WANET_INLINE float name##f(float x, float y) { return (float)name(x, y); }
/* In two steps, because clang takes a function that calls its own builtin for a recursion, and drops it. */
#define WANET_BUILTIN(type, name, parameters, arguments) \
  WANET_INLINE type wanet_math_##name parameters { return __builtin_##name arguments; } \
  WANET_INLINE type name parameters { return wanet_math_##name arguments; }
#define WANET_INSTRUCTION(name) WANET_BUILTIN(double, name, (double x), (x)) WANET_BUILTIN(float, name##f, (float x), (x))

WANET_INSTRUCTION(sqrt) WANET_INSTRUCTION(fabs) WANET_INSTRUCTION(floor) WANET_INSTRUCTION(ceil)
WANET_INSTRUCTION(trunc) WANET_INSTRUCTION(rint) WANET_INSTRUCTION(nearbyint)

WANET_MATH_1(exp) WANET_MATH_1(exp2) WANET_MATH_1(expm1) WANET_MATH_1(cbrt) WANET_MATH_1(round)
WANET_MATH_1(log) WANET_MATH_1(log2) WANET_MATH_1(log10) WANET_MATH_1(log1p)
WANET_MATH_1(sin) WANET_MATH_1(cos) WANET_MATH_1(tan) WANET_MATH_1(asin) WANET_MATH_1(acos) WANET_MATH_1(atan)
WANET_MATH_1(sinh) WANET_MATH_1(cosh) WANET_MATH_1(tanh) WANET_MATH_1(asinh) WANET_MATH_1(acosh) WANET_MATH_1(atanh)
WANET_MATH_1(tgamma) WANET_MATH_1(lgamma) WANET_MATH_1(erf) WANET_MATH_1(erfc)
WANET_MATH_2(pow) WANET_MATH_2(atan2) WANET_MATH_2(hypot) WANET_MATH_2(fmod)

double WANET_MATH(ldexp)(double, int);
WANET_INLINE double ldexp(double x, int exponent) { return wanet_math_ldexp(x, exponent); }
WANET_INLINE float ldexpf(float x, int exponent) { return (float)ldexp(x, exponent); }
WANET_BUILTIN(double, copysign, (double x, double y), (x, y))
WANET_BUILTIN(float, copysignf, (float x, float y), (x, y))
WANET_INLINE double fmin(double x, double y) { return x < y || isnan(y) ? x : y; }
WANET_INLINE double fmax(double x, double y) { return x > y || isnan(y) ? x : y; }
WANET_INLINE float fminf(float x, float y) { return x < y || isnan(y) ? x : y; }
WANET_INLINE float fmaxf(float x, float y) { return x > y || isnan(y) ? x : y; }
WANET_INLINE long lround(double x) { return (long)round(x); }
WANET_INLINE long lroundf(float x) { return (long)round(x); }
WANET_INLINE long long llround(double x) { return (long long)round(x); }
WANET_INLINE long lrint(double x) { return (long)rint(x); }
WANET_INLINE long lrintf(float x) { return (long)rintf(x); }

WANET_INLINE double modf(double x, double *whole) {
  *whole = trunc(x);
  return copysign(isinf(x) ? 0 : x - *whole, x);
}

WANET_INLINE double frexp(double x, int *exponent) {
  *exponent = 0;
  if (x == 0 || !isfinite(x)) return x;
  for (; fabs(x) >= 1; x /= 2) ++*exponent;
  for (; fabs(x) < 0.5; x *= 2) --*exponent;
  return x;
}

#endif
