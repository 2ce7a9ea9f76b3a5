/* <stdlib.h> for a clang with no WASI sysroot. */
#ifndef WANET_STDLIB_H
#define WANET_STDLIB_H

#include <stddef.h>

static inline int abs(int x) { return x < 0 ? -x : x; }
static inline long labs(long x) { return x < 0 ? -x : x; }
static inline long long llabs(long long x) { return x < 0 ? -x : x; }
__attribute__((noreturn)) static inline void abort(void) { __builtin_trap(); }
void qsort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));

#define WANET_NO_LIBRARY __attribute__((unavailable("this clang has no C library")))
void *malloc(size_t) WANET_NO_LIBRARY;
void *calloc(size_t, size_t) WANET_NO_LIBRARY;
void *realloc(void *, size_t) WANET_NO_LIBRARY;
void free(void *) WANET_NO_LIBRARY;
int rand(void) WANET_NO_LIBRARY;

#endif
