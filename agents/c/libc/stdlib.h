/* <stdlib.h>, with abs and its kin costing no call. */
#pragma clang system_header
#include_next <stdlib.h>

#if defined(__wasi__) && !defined(__cplusplus) && !defined(WANET_ABS)
#define WANET_ABS(type, name) \
  extern __inline__ __attribute__((gnu_inline)) type(name)(type x) { return x < 0 ? -x : x; }
WANET_ABS(int, abs) WANET_ABS(long, labs) WANET_ABS(long long, llabs)
#endif
