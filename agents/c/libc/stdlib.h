/* <stdlib.h> for WebAssembly agents. */
#ifndef WANET_STDLIB_H
#define WANET_STDLIB_H

#include <stddef.h>

static inline int abs(int x) { return x < 0 ? -x : x; }
static inline long labs(long x) { return x < 0 ? -x : x; }
static inline long long llabs(long long x) { return x < 0 ? -x : x; }
__attribute__((noreturn)) static inline void abort(void) { __builtin_trap(); }
void qsort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));

#define WANET_NO_HEAP __attribute__((unavailable("an agent has no heap: use a static array")))
void *malloc(size_t) WANET_NO_HEAP;
void *calloc(size_t, size_t) WANET_NO_HEAP;
void *realloc(void *, size_t) WANET_NO_HEAP;
void free(void *) WANET_NO_HEAP;
int rand(void) __attribute__((unavailable("use wanet_random, the node's own seeded stream")));

#endif
